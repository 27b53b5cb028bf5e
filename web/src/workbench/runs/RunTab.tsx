import { useMemo, useState } from "preact/hooks";

import { AuditExplorer } from "../../audit/AuditExplorer";
import { NetworkMap } from "../../map/NetworkMap";
import { bareScene } from "../../map/scene";
import { useKept } from "../../shared/kept";
import { Panel } from "../../shared/Panel";
import { capital, count } from "../../shared/words";
import { api, planPath, runPath } from "../api/calls";
import { useFetched } from "../api/fetched";
import { useServer } from "../api/server";
import type { Instance, Run, Scenario, Section, ShownAudit } from "../api/types";
import { go, to } from "../route";
import { Awaiting, Notes, Sections, Tiles } from "../summary";
import { LiveProgress } from "./LiveProgress";
import { PlanResult } from "./PlanResult";
import { isActive } from "./state";

interface Props {
  scenario: Scenario;
  run: Run;
}

/** One run: its progress while it lasts, and then what it has found. */
export function RunTab({ scenario, run, instance }: Props & { instance?: Instance }) {
  const keep = `${scenario.id} run ${run.number}`;
  const [year, setYear] = useKept(`${keep} year`, 0);
  const plan = run.plans?.at(year)?.content;
  return (
    <>
      <Heading scenario={scenario} run={run} plan={plan} />
      {run.state === "running" && <LiveProgress scenario={scenario.id} run={run} />}
      {run.error && <Failure scenario={scenario} run={run} />}
      {run.kind === "grow" && run.plans && !isActive(run) && <AllYears scenario={scenario} run={run} />}
      {run.kind === "grow" && run.plans && (
        <section class="tabs" aria-label="Years">
          {run.plans.map((other, y) => <button key={y} type="button" aria-pressed={y === year} onClick={() => setYear(y)}>Year {other.year}</button>)}
        </section>
      )}
      {plan && <PlanResult scenario={scenario} run={run} plan={plan} keep={keep} />}
      {run.kind === "audit" && run.result && <AuditResult path={`${runPath(scenario.id, run.number)}/audit`} keep={keep} />}
      {!run.result && instance && <NoResult run={run} instance={instance} keep={keep} />}
    </>
  );
}

function Heading({ scenario, run, plan }: Props & { plan?: string }) {
  const { act } = useServer();
  const [showCommand, setShowCommand] = useState(false);
  const path = runPath(scenario.id, run.number);
  const remove = () => {
    if (!run.plans || confirm(`Delete run ${run.number}, with its plan? This cannot be undone.`)) void act(api.removeRun(scenario.id, run.number));
  };
  return (
    <section>
      <div class="toolbar heading">
        <h2>Run {run.number}: {run.title}</h2>
        <span class="state" id="state" role="status">{run.state}</span>
        {run.revision !== scenario.revision && <span class="state stale" title="The files, the edits or the optics have changed since this run">of an earlier network</span>}
        {isActive(run) && (
          <button type="button" class="primary" onClick={() => void act(api.stop(scenario.id, run.number))}>{run.plans ? "Stop, and keep the best" : "Stop"}</button>
        )}
        <span class="grow" />
        {plan && <a class="button" href={`${planPath(plan)}/file`} download>↓ Plan</a>}
        {plan && <a class="button" href={`${planPath(plan)}/workbook`} download>↓ Workbook</a>}
        {run.result && <a class="button" href={`${path}/report`} download>↓ Report</a>}
        <button type="button" aria-expanded={showCommand} onClick={() => setShowCommand(!showCommand)}>Command line</button>
        {plan && !isActive(run) && <a class="button" href={to.compare("", plan)}>Compare</a>}
        {!isActive(run) && <button type="button" aria-label="Delete the run" title="Delete the run" onClick={remove}>×</button>}
      </div>
      {showCommand && (
        <div class="card command">
          <code id="command">{run.command}</code>
          <button type="button" onClick={() => void navigator.clipboard.writeText(run.command)}>Copy</button>
          <a class="button" href={`${path}/inputs`} download>↓ The files that it reads</a>
        </div>
      )}
    </section>
  );
}

function Failure({ scenario, run }: Props) {
  const { act } = useServer();
  const retry = async () => {
    const again = await act(api.patch(scenario.id, { settings: { best_effort: true } }).then(() => api.start(scenario.id, run.kind)));
    if (again) go(to.run(scenario.id, again.number));
  };
  return (
    <section class="banner" role="alert">
      {capital(run.error ?? "")}
      {run.best_effort_helps && <p><button type="button" onClick={() => void retry()}>Protect all that can be, and list the rest</button></p>}
    </section>
  );
}

function AllYears({ scenario, run }: Props) {
  const years = useFetched<Section>(`${runPath(scenario.id, run.number)}/years`);
  return <div class="years"><Awaiting fetched={years} /><Sections sections={years.value && [years.value]} /></div>;
}

function AuditResult({ path, keep }: { path: string; keep: string }) {
  const fetched = useFetched<ShownAudit>(path);
  if (!fetched.value) return <Awaiting fetched={fetched} />;
  const { summary, audit, notes } = fetched.value;
  return <><Tiles summary={summary} /><AuditExplorer audit={audit} keep={keep} /><Notes notes={notes} /><Sections sections={summary.sections} /></>;
}

/** The network as it is now, while a run has nothing of its own to show. */
function NoResult({ run, instance, keep }: { run: Run; instance: Instance; keep: string }) {
  const { runs_at_once } = useServer().state;
  const scene = useMemo(() => bareScene(instance.network), [instance]);
  const reasons = {
    waiting: `It waits in line, since only ${count(runs_at_once, "run")} may go at once. You can close this tab.`,
    running: "The first result will appear here. You can close this tab: the run goes on.",
    stopped: "It was stopped before it had a result.",
    failed: "It has no result.",
    done: "",
  };
  return <section class="explorer"><NetworkMap scene={scene} keep={`${keep} view`} /><Panel><p class="muted">{reasons[run.state]}</p></Panel></section>;
}
