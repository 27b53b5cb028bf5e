// The calls of docs/api.md.
import type { Edit, Patch, Run, RunKind, Scenario } from "./types";

export const scenarioPath = (id: string) => `/api/scenarios/${encodeURIComponent(id)}`;
export const runPath = (id: string, run: number) => `${scenarioPath(id)}/runs/${run}`;
export const planPath = (plan: string) => `/api/plans/${encodeURIComponent(plan)}`;

/** Returns the answer to a request, or throws the server's error. */
export async function call<T>(method: string, path: string, body?: FormData | string): Promise<T> {
  const response = await fetch(path, { method, body }).catch(() => {
    throw new Error("otnplan serve does not answer, or the files could not be sent");
  });
  const answer: unknown = await response.json();
  if (!response.ok) throw new Error((answer as { error: string }).error);
  return answer as T;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

let lastChange: Promise<unknown> = Promise.resolve();

/** Changes go one at a time, so that a run starts after the setting that was typed just before it. */
function change<T>(method: string, path: string, body?: object): Promise<T> {
  const answer = lastChange.then(() => call<T>(method, path, body instanceof FormData ? body : JSON.stringify(body)));
  lastChange = answer.catch(() => undefined);
  return answer;
}

function form(files: File[]): FormData {
  const data = new FormData();
  for (const file of files) data.append("files", file);
  return data;
}

export const api = {
  open: (files: File[]) => change<Scenario[]>("POST", "/api/scenarios", form(files)),
  openExample: () => change<Scenario[]>("POST", "/api/example"),
  patch: (id: string, patch: Patch) => change<Scenario>("PATCH", scenarioPath(id), patch),
  copy: (id: string) => change<Scenario>("POST", `${scenarioPath(id)}/copy`),
  remove: (id: string) => change<unknown>("DELETE", scenarioPath(id)),
  addFiles: (id: string, files: File[]) => change<Scenario>("POST", `${scenarioPath(id)}/files`, form(files)),
  setRole: (id: string, file: number, role: string) => change<Scenario>("PATCH", `${scenarioPath(id)}/files/${file}`, { role }),
  removeFile: (id: string, file: number) => change<Scenario>("DELETE", `${scenarioPath(id)}/files/${file}`),
  edit: (id: string, edit: Edit) => change<Scenario>("POST", `${scenarioPath(id)}/edits`, edit),
  install: (id: string, plan: string, lightpaths: string[]) => change<Scenario>("POST", `${scenarioPath(id)}/install`, { plan, lightpaths }),
  undo: (id: string) => change<Scenario>("POST", `${scenarioPath(id)}/undo`),
  redo: (id: string) => change<Scenario>("POST", `${scenarioPath(id)}/redo`),
  start: (id: string, kind: RunKind) => change<Run>("POST", `${scenarioPath(id)}/runs`, { kind }),
  stop: (id: string, run: number) => call<unknown>("POST", `${runPath(id, run)}/stop`),
  removeRun: (id: string, run: number) => change<unknown>("DELETE", runPath(id, run)),
};
