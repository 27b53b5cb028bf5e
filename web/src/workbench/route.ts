// Where the user is. It stands in the address, so that a reload and the Back button keep it.
import { useEffect, useState } from "preact/hooks";

export type Tab = "files" | "network" | "runs";

export type Route =
  | { page: "home" }
  | { page: "scenario"; id: string; tab?: Tab; run?: number }
  | { page: "compare"; left?: string; right?: string };

export const to = {
  home: "#/",
  scenario: (id: string, tab?: Tab) => `#/scenario/${id}${tab ? `/${tab}` : ""}`,
  run: (id: string, run: number) => `#/scenario/${id}/runs/${run}`,
  compare: (left = "", right = "") => `#/compare/${left}/${right}`,
};

export function go(address: string) {
  location.hash = address;
}

function parse(hash: string): Route {
  const [, page, first, second, third] = hash.split("/").map((part) => part || undefined);
  if (page === "compare") return { page, left: first, right: second };
  if (page !== "scenario" || !first) return { page: "home" };
  const tab = (["files", "network", "runs"] as const).find((name) => name === second);
  return { page, id: decodeURIComponent(first), tab, run: third ? Number(third) : undefined };
}

export function useRoute(): Route {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    follow();
    window.addEventListener("hashchange", follow);
    return () => window.removeEventListener("hashchange", follow);
  }, []);
  return parse(hash);
}
