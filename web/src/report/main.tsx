// The script of a report. Its data stands in the page, with every single failure replayed.
import "../shared/base.css";
import "./report.css";

import { render } from "preact";
import { useMemo, useState } from "preact/hooks";

import { AuditExplorer } from "../audit/AuditExplorer";
import { Plan, type Selection } from "../plan/plan";
import { PlanExplorer } from "../plan/PlanExplorer";
import type { AuditData, ByFailure, Outcome, PlanData } from "../shared/data";

type ReportedPlan = PlanData & { replays: ByFailure<Outcome> };

/** Turns the steps between positions back into positions. */
function unpack(packed: Outcome): Outcome {
  const sums = (steps: number[]) => {
    let position = 0;
    return steps.map((step) => (position += step));
  };
  return Object.fromEntries(Object.entries(packed).map(([name, steps]) => [name, sums(steps)]));
}

function Explorer({ data }: { data: ReportedPlan }) {
  const plan = useMemo(() => new Plan(data), [data]);
  const [selection, select] = useState<Selection>({ kind: "nothing" });
  const failure = selection.kind === "failures" ? selection.failures.at(0) : undefined;
  const outcome = useMemo(() => failure && unpack(data.replays[failure.kind]?.[failure.index] ?? {}), [data, failure]);
  return <PlanExplorer plan={plan} selection={selection} select={select} outcome={outcome} />;
}

/** The tabs and the figures of each plan stand in the page, so that they need no script. */
function showPlans(plans: ReportedPlan[], root: Element) {
  const tabs = document.querySelectorAll("#plans button");
  const show = (chosen: number) => {
    for (const part of document.querySelectorAll<HTMLElement>("[data-plan]")) part.hidden = Number(part.dataset.plan) !== chosen;
    tabs.forEach((tab, i) => tab.setAttribute("aria-pressed", String(i === chosen)));
    render(<Explorer key={chosen} data={plans[chosen]} />, root);
  };
  tabs.forEach((tab, i) => tab.addEventListener("click", () => show(i)));
  show(0);
}

const root = document.getElementById("explorer");
const { plans, audit } = JSON.parse(document.getElementById("data")?.textContent ?? "{}") as { plans?: ReportedPlan[]; audit?: AuditData };
if (root && plans) showPlans(plans, root);
if (root && audit) render(<AuditExplorer audit={audit} />, root);
