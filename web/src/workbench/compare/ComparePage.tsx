import { useMemo } from "preact/hooks";

import type { Coupling } from "../../map/camera";
import { NetworkMap } from "../../map/NetworkMap";
import { Plan } from "../../plan/plan";
import { useKept } from "../../shared/kept";
import { capital } from "../../shared/words";
import { planPath } from "../api/calls";
import { useFetched } from "../api/fetched";
import { useServer } from "../api/server";
import type { Difference, ShownPlan, Side } from "../api/types";
import { type Option, Select } from "../fields";
import { go, to } from "../route";
import { finishedPlans } from "../runs/state";
import { Awaiting, Notes, PlainTable } from "../summary";
import { sideScene } from "./scene";
import "./compare.css";

/** Two plans of any scenarios, side by side. By default they are the latest, and the one before it. */
export function ComparePage({ left, right }: { left?: string; right?: string }) {
  const plans = finishedPlans(useServer().state.scenarios);
  const second = plans.findLast(({ content }) => content === right) ?? plans.at(-1);
  const neighbour = second && plans.at(plans.indexOf(second) > 0 ? plans.indexOf(second) - 1 : 1);
  const first = plans.find(({ content }) => content === left) ?? neighbour;
  if (!first || !second) {
    return <div class="card welcome"><h1>Compare two plans</h1><p>There are not two yet. Solve again with other settings, or duplicate a scenario, edit it and solve that.</p></div>;
  }
  const options = plans.map(({ content, name }): Option => [content, name]);
  return (
    <>
      <header><h1>Compare two plans</h1></header>
      <section class="sides">
        <Select label="Plan A" value={first.content} options={options} onChange={(content) => go(to.compare(content, second.content))} />
        <Select label="Plan B" value={second.content} options={options} onChange={(content) => go(to.compare(first.content, content))} />
      </section>
      <Comparison key={first.content + second.content} contents={[first.content, second.content]} />
    </>
  );
}

/** So many arcs do not hide the fibres. */
const fewLightpaths = 20;

const headlines = ["total cost", "purchase", "availability (nines)", "LSPs EXPOSED (unserved)"];

function Comparison({ contents }: { contents: [string, string] }) {
  const fetched = useFetched<Difference>(`${planPath(contents[0])}/vs/${contents[1]}`);
  const coupling = useMemo<Coupling>(() => new Set(), []);
  const [arcsChosen, setWithArcs] = useKept<boolean | null>("compare arcs", null);
  if (!fetched.value) return <Awaiting fetched={fetched} />;
  const { figures, sides, cost, work, notes } = fetched.value;
  const withArcs = arcsChosen ?? sides.every(({ lightpaths = [] }) => lightpaths.length <= fewLightpaths);
  return (
    <>
      <section class="sides">
        {sides.map((_, i) => (
          <div key={i} class="tiles">
            {figures.rows.filter(([label]) => headlines.includes(label)).map((row) => (
              <div key={row[0]} class="card tile"><span>{capital(row[0])}</span><strong>{row[i + 1] || "–"}</strong></div>
            ))}
          </div>
        ))}
      </section>
      <section class="toolbar">
        <span class="grow" id="changes"><b>From A to B the cost changes by {cost}.</b> {capital(work)}.</span>
        <label><input type="checkbox" checked={withArcs} onChange={() => setWithArcs(!withArcs)} /> Draw the lightpaths that only one has</label>
      </section>
      <section class="sides">{sides.map((side, i) => <SideMap key={i} content={contents[i]} side={side} withArcs={withArcs} coupling={coupling} keep={`${contents.join()} view`} />)}</section>
      <section class="beside"><PlainTable table={{ ...figures, header: figures.header.map((title, i) => ["", "A: ", "B: "][i] + title) }} /></section>
      <Notes notes={notes} />
    </>
  );
}

interface SideProps {
  content: string;
  side: Side;
  withArcs: boolean;
  coupling: Coupling;
  keep: string;
}

function SideMap({ content, side, withArcs, ...view }: SideProps) {
  const fetched = useFetched<ShownPlan>(planPath(content));
  const data = fetched.value?.plan;
  const drawn = useMemo(() => data && sideScene(new Plan(data), side, withArcs), [data, side, withArcs]);
  return drawn ? <NetworkMap {...drawn} {...view} /> : <Awaiting fetched={fetched} />;
}
