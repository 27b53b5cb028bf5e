// What the panel and the map show of failures. The verifier has replayed them: the page only lists what it found.
import type { Highlight } from "../map/scene";
import type { Failure, Outcome } from "../shared/data";
import { positions } from "../shared/lists";
import { List, Ref } from "../shared/Panel";
import { capital, count, failureName, figure, linkName, pathName } from "../shared/words";
import { type Inspecting, LightpathItem, LSPItem } from "./items";
import type { Plan } from "./plan";
import { Spectrum } from "./Spectrum";

export function highlightFailures(plan: Plan, failures: Failure[], { rerouted = [], switched = [], lost = [] }: Outcome): Highlight {
  const { lsps } = plan.data;
  return {
    failures,
    marked: lost.flatMap((i) => [lsps[i].a, lsps[i].b]),
    layers: [
      { style: "spare", width: 3.5, label: "protection routes in use", links: plan.routeLinks(rerouted.flatMap((i) => lsps[i].protection)) },
      { style: "switched", width: 4.5, label: "protection lightpaths in use", links: plan.backupLinks(switched) },
    ],
  };
}

/** The panel while nothing is selected. */
export function Invitation({ plan, select, several }: Inspecting & { several: boolean }) {
  const { links, lsps, network } = plan.data;
  const busiest = positions(links).sort((e, f) => links[f].wavelengths - links[e].wavelengths).slice(0, 5);
  const largest = positions(lsps).sort((i, j) => lsps[j].gbps - lsps[i].gbps).slice(0, 5);
  const failing = (failure: Failure, name: string) => <Ref kind={failure.kind} onClick={() => select({ kind: "failures", failures: [failure] })}>{name}</Ref>;
  return (
    <>
      <h3>What if it fails?</h3>
      <p class="muted hint">
        Click a link or a node to fail it{several && ", and others to fail them too"}. Click a demand, here or in the table below, to trace it.
      </p>
      <List title="Busiest links" items={busiest}>
        {(index) => <>{failing({ kind: "link", index }, linkName(network, index))} {count(links[index].wavelengths, "wavelength")}</>}
      </List>
      <List title="Largest demands" items={largest}>{(i) => <LSPItem plan={plan} select={select} index={i} />}</List>
      <List title="Risk groups" items={positions(network.groups)}>{(index) => failing({ kind: "group", index }, network.groups[index].id)}</List>
    </>
  );
}

/** Offers the other way in which a node can fail, and to mend one of several failures. */
function Choices({ plan, select, failures, failure }: Inspecting & { failures: Failure[]; failure: Failure }) {
  const { kind, index } = failure;
  const others = failures.filter((other) => other !== failure);
  const instead = (to: "node" | "router") => select({ kind: "failures", failures: [...others, { kind: to, index }] });
  return (
    <span class="toolbar hint">
      {kind === "node" && !plan.network.nodes[index].optical_only && <Ref kind="router" onClick={() => instead("router")}>Fail only its router</Ref>}
      {kind === "router" && <Ref kind="node" onClick={() => instead("node")}>Fail its OXC too</Ref>}
      {others.length > 0 && <Ref kind="mend" onClick={() => select({ kind: "failures", failures: others })}>Mend</Ref>}
    </span>
  );
}

export function FailureDetails({ failures, outcome, ...inspecting }: Inspecting & { failures: Failure[]; outcome?: Outcome }) {
  const { plan, select } = inspecting;
  const name = (failure: Failure) => capital(failureName(plan.network, failure));
  const choices = (failure: Failure) => <Choices {...inspecting} failures={failures} failure={failure} />;
  const only = failures.length === 1 ? failures[0] : undefined;
  return (
    <>
      <h3>{only ? `${name(only)} fails` : `${failures.length} failures at once`}</h3>
      {outcome && <Verdict plan={plan} outcome={outcome} />}
      {only ? choices(only) : <List title="Failed" name="failed" items={failures}>{(failure) => <>{name(failure)}{choices(failure)}</>}</List>}
      {only?.kind === "link" && plan.data.band > 0 && <Spectrum plan={plan} link={only.index} select={select} />}
      {outcome && <Consequences {...inspecting} outcome={outcome} />}
    </>
  );
}

function Verdict({ plan, outcome }: { plan: Plan; outcome: Outcome }) {
  const { lost = [], restored = [], rerouted = [], exempt = [], contended = [] } = outcome;
  const lostGbps = lost.reduce((sum, i) => sum + plan.data.lsps[i].gbps, 0);
  return (
    <p id="verdict">
      {lost.length > 0 ? <b class="bad">{count(lost.length, "LSP")} lost, with {figure(lostGbps)} Gbps.</b> : <b>No LSP is lost.</b>}
      {` ${count(restored.length + rerouted.length, "LSP")} recovered`}{exempt.length > 0 && `; ${exempt.length} that end at a failed node are exempt`}.
      {contended.length > 0 && <b class="bad"> {contended.length} of those that recover contend for shared capacity, and may be lost.</b>}
    </p>
  );
}

function Consequences({ outcome, ...inspecting }: Inspecting & { outcome: Outcome }) {
  const { plan } = inspecting;
  const lsp = (i: number) => <LSPItem {...inspecting} index={i} />;
  const detour = (i: number) => `now through ${pathName(plan.network, plan.routers(plan.data.lsps[i], plan.data.lsps[i].protection))}`;
  return (
    <>
      <List title="LSPs lost" name="lost" items={outcome.lost}>{lsp}</List>
      <List title="LSPs that may be lost" name="contended" items={outcome.contended}>{lsp}</List>
      <List title="Lightpaths switched" name="switched" items={outcome.switched}>{(k) => <LightpathItem {...inspecting} index={k} backupAs="now over" />}</List>
      <List title="LSPs on their protection route" name="rerouted" items={outcome.rerouted}>{(i) => <LSPItem {...inspecting} index={i} detail={detour(i)} />}</List>
      <List title="Lightpaths down" name="down" items={outcome.down}>{(k) => <LightpathItem {...inspecting} index={k} backupAs="" />}</List>
      <List title="LSPs restored optically" name="restored" items={outcome.restored}>{lsp}</List>
      <List title="LSPs that end at a failed node" name="exempt" items={outcome.exempt}>{lsp}</List>
    </>
  );
}
