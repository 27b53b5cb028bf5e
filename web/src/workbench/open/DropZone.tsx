import { useEffect, useState } from "preact/hooks";

import { api } from "../api/calls";
import { useServer } from "../api/server";
import type { Scenario } from "../api/types";
import { go, to } from "../route";
import { useOpening } from "./buttons";

/** Covers the page while files are dragged over it. They make a new scenario, unless they are dropped on the half for the present one. */
export function DropZone({ scenario }: { scenario?: Scenario }) {
  const { act } = useServer();
  const open = useOpening();
  const [over, setOver] = useState<"new" | "add">();

  useEffect(() => {
    const halfOf = ({ target }: DragEvent) => (target instanceof Element && target.closest("#drop-add") ? "add" : "new");
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(halfOf(event));
    };
    const onLeave = (event: DragEvent) => {
      if (!event.relatedTarget) setOver(undefined);
    };
    const onDrop = (event: DragEvent) => {
      const files = Array.from(event.dataTransfer?.files ?? []);
      setOver(undefined);
      if (files.length === 0) return;
      event.preventDefault();
      if (scenario && halfOf(event) === "add") void act(api.addFiles(scenario.id, files)).then(() => go(to.scenario(scenario.id, "files")));
      else open(api.open(files));
    };
    const listening = new AbortController();
    for (const [name, listener] of [["dragenter", onDrag], ["dragover", onDrag], ["dragleave", onLeave], ["drop", onDrop]] as const) {
      window.addEventListener(name, listener, { signal: listening.signal });
    }
    return () => listening.abort();
  });

  return (
    <div class="drop" hidden={!over}>
      <p class={over === "new" ? "over" : ""}>Open as a new scenario</p>
      {scenario && <p id="drop-add" class={over === "add" ? "over" : ""}>Add to {scenario.name}</p>}
    </div>
  );
}
