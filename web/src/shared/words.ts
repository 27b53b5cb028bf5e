import type { Failure, Network } from "./data";

/** Writes a number with two decimals, or three digits if it is below 1. */
export function figure(x: number): string {
  return String(Math.abs(x) < 1 ? Number(x.toPrecision(3)) : Math.round(x * 100) / 100);
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function pathName(network: Network, nodes: number[]): string {
  return nodes.map((v) => network.nodes[v].id).join(" › ");
}

export function endsName(network: Network, a: number, b: number): string {
  return `${network.nodes[a].id} – ${network.nodes[b].id}`;
}

export function linkName(network: Network, e: number): string {
  const { a, b, id } = network.links[e];
  return endsName(network, a, b) + (id ? ` (${id})` : "");
}

export function failureName(network: Network, { kind, index }: Failure): string {
  if (kind === "link") return `link ${linkName(network, index)}`;
  if (kind === "group") return `risk group ${network.groups[index].id}`;
  return `${kind} ${network.nodes[index].id}`;
}

/** Returns a test for the texts that hold every word of a query. */
export function matcher(query: string): (text: string) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => {
    const lower = text.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}
