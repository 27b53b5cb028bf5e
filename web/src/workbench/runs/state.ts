import type { Run, Scenario } from "../api/types";

export function isActive({ state }: Run): boolean {
  return state === "waiting" || state === "running";
}

/** Says in a few words what has come of a run. */
export function outcomeOf({ state, result }: Run): string {
  return [state !== "done" && state, result].filter(Boolean).join(", ");
}

export interface NamedPlan {
  content: string;
  name: string;
}

/** Lists the plans of all runs that have ended, the oldest first. */
export function finishedPlans(scenarios: Scenario[]): NamedPlan[] {
  return scenarios.flatMap((scenario) => scenario.runs.filter((run) => !isActive(run)).flatMap((run) => (run.plans ?? []).map(({ content, year }) => ({
    content,
    name: `${scenario.name}, run ${run.number}: ${run.title}, ${year ? `year ${year}` : run.result ?? ""}`,
  }))));
}
