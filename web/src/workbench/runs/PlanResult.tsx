import { useMemo } from "preact/hooks";

import { Plan, type Selection } from "../../plan/plan";
import { PlanExplorer } from "../../plan/PlanExplorer";
import type { Outcome } from "../../shared/data";
import { useKept } from "../../shared/kept";
import { count } from "../../shared/words";
import { api, planPath } from "../api/calls";
import { useFetched } from "../api/fetched";
import { useServer } from "../api/server";
import type { Run, Scenario, ShownPlan } from "../api/types";
import { go, to } from "../route";
import { Awaiting, Charts, Notes, Sections, Tiles } from "../summary";
import { isActive } from "./state";

interface Props {
  scenario: Scenario;
  run: Run;
  /** The content of the plan to show. While it loads, the one before stays on the map. */
  plan: string;
  keep: string;
}

export function PlanResult({ scenario, run, plan: content, keep }: Props) {
  const { act } = useServer();
  const active = isActive(run);
  const fetched = useFetched<ShownPlan>(planPath(content), run.state);
  const shown = fetched.value;
  const plan = useMemo(() => shown && new Plan(shown.plan), [shown]);
  const [selection, select] = useKept<Selection>(`${keep} selection`, { kind: "nothing" });

  // An outcome holds positions, so it is shown only with the plan that it is of.
  const failures = selection.kind === "failures" && selection.failures.length > 0 ? JSON.stringify(selection.failures) : undefined;
  const replay = useFetched<Outcome>(failures && shown && `${planPath(shown.content)}/fail`, "", failures);
  const outcome = replay.fresh && !replay.error ? replay.value : undefined;

  if (!shown || !plan) return <Awaiting fetched={active ? { fresh: false } : fetched} />;
  const install = async (ids: string[]) => {
    if (await act(api.install(scenario.id, shown.content, ids))) go(to.scenario(scenario.id, "network"));
  };
  const actions = (lightpaths?: number[]) => {
    const fresh = (lightpaths?.map((k) => plan.data.lightpaths[k]) ?? plan.data.lightpaths).filter(({ installed }) => !installed);
    if (active || fresh.length === 0) return null;
    return <p class="actions"><button type="button" onClick={() => void install(fresh.map(({ id }) => id))}>Mark {count(fresh.length, "new lightpath")} as installed</button></p>;
  };
  return (
    <div id="plan" aria-busy={!active && !fetched.fresh}>
      {!active && fetched.fresh && (fetched.error ?? replay.error) && <p class="banner" role="alert">{fetched.error ?? replay.error}</p>}
      {!active && <Tiles summary={shown.summary} />}
      <PlanExplorer plan={plan} selection={selection} select={select} outcome={outcome} several actions={actions} keep={keep} />
      <Notes notes={shown.notes} />
      <Sections sections={shown.summary.sections} />
      <section class="beside"><Charts charts={shown.summary.charts} /></section>
    </div>
  );
}
