import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";

import { NetworkMap } from "../map/NetworkMap";
import type { Highlight, Target } from "../map/scene";
import type { Failure, Outcome } from "../shared/data";
import { useKept } from "../shared/kept";
import { positions, toggled } from "../shared/lists";
import { Panel } from "../shared/Panel";
import { Tables } from "../shared/Tables";
import { capital } from "../shared/words";
import { FailureDetails, highlightFailures, Invitation } from "./Failures";
import { planListings } from "./listings";
import type { Plan, Select, Selection } from "./plan";
import { BundleDetails, highlightLightpaths, highlightLSP, LightpathDetails, LSPDetails } from "./Routes";
import { type ArcKind, arcKinds, arcName, planScene } from "./scene";

interface Props {
  plan: Plan;
  selection: Selection;
  /** It must stay the same function. */
  select: Select;
  /** What the selected failures do, once that is known. */
  outcome?: Outcome;
  /** Set if several failures can be replayed at once. */
  several?: boolean;
  /** What else can be done with the selected lightpaths or, while nothing is selected, with all. */
  actions?: (lightpaths?: number[]) => ComponentChildren;
  /** The key under which its state outlasts a reload. */
  keep?: string;
}

/** On a larger map the arcs would hide the fibres, so they are off at first. */
const mostNodesWithArcs = 30;

/** A selection is void if the plan on show does not have its thing. */
function inspect(plan: Plan, selection: Selection, outcome: Outcome | undefined, select: Select) {
  const { lsps, lightpaths } = plan.data;
  if (selection.kind === "failures" && selection.failures.length > 0) {
    const { failures } = selection;
    return { highlight: highlightFailures(plan, failures, outcome ?? {}), details: <FailureDetails plan={plan} select={select} failures={failures} outcome={outcome} /> };
  }
  const lsp = selection.kind === "lsp" ? lsps.findIndex(({ id }) => id === selection.id) : -1;
  if (lsp >= 0) return { highlight: highlightLSP(plan, lsp), details: <LSPDetails plan={plan} select={select} index={lsp} /> };
  const chosen = selection.kind === "lightpaths" ? positions(lightpaths).filter((k) => selection.ids.includes(lightpaths[k].id)) : [];
  if (chosen.length === 0) return undefined;
  const details = chosen.length === 1 ? <LightpathDetails plan={plan} select={select} index={chosen[0]} /> : <BundleDetails plan={plan} select={select} lightpaths={chosen} />;
  return { highlight: highlightLightpaths(plan, chosen), details, lightpaths: chosen };
}

/** A click on a failed router mends it, as one on a failed node does. */
function samePlace(x: Failure, y: Failure): boolean {
  const place = ({ kind }: Failure) => (kind === "router" ? "node" : kind);
  return place(x) === place(y) && x.index === y.index;
}

/** A plan's map, what is selected on it, and its tables. */
export function PlanExplorer({ plan, selection, select, outcome, several = false, actions, keep }: Props) {
  const small = plan.network.nodes.length <= mostNodesWithArcs;
  const [kinds, setKinds] = useKept<ArcKind[]>(keep && `${keep} arcs`, small ? ["working", "mixed", "installed"] : []);
  const scene = useMemo(() => planScene(plan, kinds), [plan, kinds]);
  const listings = useMemo(() => planListings(plan, select), [plan, select]);
  const inspected = useMemo(() => inspect(plan, selection, outcome, select), [plan, selection, outcome, select]);
  const idle = useMemo<Highlight>(() => ({ regenerators: positions(plan.data.nodes).filter((v) => plan.data.nodes[v].regenerators > 0) }), [plan]);

  const clear = () => select({ kind: "nothing" });
  const pick = ({ kind, index }: Target) => {
    const earlier = several && selection.kind === "failures" ? selection.failures : [];
    select(kind === "arc" ? plan.selectLightpaths(scene.members[index]) : { kind: "failures", failures: toggled(earlier, { kind, index }, samePlace) });
  };
  const toggle = (kind: ArcKind) => {
    setKinds(toggled(kinds, kind));
    clear();
  };
  // A click that misses a link must not undo several failures.
  const chosenFailures = selection.kind === "failures" && several;
  return (
    <>
      <section class="explorer">
        <NetworkMap scene={scene} highlight={inspected?.highlight ?? idle} onPick={pick} onGround={chosenFailures ? undefined : clear} keep={keep && `${keep} view`}>
          {arcKinds(plan).map((kind) => (
            <label key={kind}><input type="checkbox" checked={kinds.includes(kind)} onChange={() => toggle(kind)} /> {capital(arcName(plan, kind))}</label>
          ))}
        </NetworkMap>
        <Panel onClear={inspected && clear}>
          {inspected?.details ?? <Invitation plan={plan} select={select} several={several} />}
          {(!inspected || inspected.lightpaths) && actions?.(inspected?.lightpaths)}
        </Panel>
      </section>
      <Tables listings={listings} keep={keep} />
    </>
  );
}
