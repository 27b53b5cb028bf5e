import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";

import { api } from "../api/calls";
import { useServer } from "../api/server";
import type { Scenario } from "../api/types";
import { go, to } from "../route";

/** Returns a function that waits for new scenarios, and shows the first. */
export function useOpening(): (opening: Promise<Scenario[]>) => void {
  const { act } = useServer();
  return (opening) => void act(opening).then((opened) => {
    if (opened) go(to.scenario(opened[0].id));
  });
}

export function FileButton({ onFiles, children }: { onFiles: (files: File[]) => void; children: ComponentChildren }) {
  const input = useRef<HTMLInputElement>(null);
  const take = (chooser: HTMLInputElement) => {
    const files = Array.from(chooser.files ?? []);
    chooser.value = ""; // so that a mended file can be chosen again
    if (files.length > 0) onFiles(files);
  };
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>{children}</button>
      <input ref={input} type="file" multiple hidden onChange={(event) => take(event.currentTarget)} />
    </>
  );
}

export function OpenButton({ children }: { children: ComponentChildren }) {
  const open = useOpening();
  return <FileButton onFiles={(files) => open(api.open(files))}>{children}</FileButton>;
}

export function ExampleButton({ primary, children }: { primary?: boolean; children: ComponentChildren }) {
  const open = useOpening();
  return <button type="button" class={primary ? "primary" : ""} onClick={() => open(api.openExample())}>{children}</button>;
}
