import { type Arc, bareScene, mostArcs, type Pen, type Scene } from "../map/scene";
import { groupBy, largest, pairKey, positions } from "../shared/lists";
import { count, endsName, linkName } from "../shared/words";
import type { Plan } from "./plan";

/** The kinds of arc: a role for what is new, or what is installed. */
export type ArcKind = "working" | "spare" | "mixed" | "installed";

export function arcKinds(plan: Plan): ArcKind[] {
  return plan.brownfield ? [...plan.roles, "installed"] : plan.roles;
}

export function arcName(plan: Plan, kind: ArcKind): string {
  if (kind === "installed") return "installed";
  if (kind === "mixed") return plan.brownfield ? "new lightpaths" : "lightpaths";
  return plan.brownfield ? `new ${kind}` : kind;
}

function arcKind(plan: Plan, k: number): ArcKind {
  const { installed, role } = plan.data.lightpaths[k];
  return installed ? "installed" : role;
}

const bends: Record<ArcKind, number> = { working: 0.2, mixed: 0.2, spare: -0.2, installed: -0.32 };

/** Returns an arc for the lightpaths of each kind and pair of routers, with its members. Of many pairs it takes the busiest. */
export function bundle(plan: Plan, lightpaths: number[]): { arcs: Arc[]; members: number[][]; legend: Scene["legend"] } {
  const all = groupBy(lightpaths, (k) => `${arcKind(plan, k)} ${pairKey(...plan.ends(k))}`);
  const members = all.sort((x, y) => y.length - x.length).slice(0, mostArcs);
  const arcs = members.map((parallel) => {
    const [a, b] = plan.ends(parallel[0]);
    const kind = arcKind(plan, parallel[0]);
    const title = `${endsName(plan.network, a, b)}: ${count(parallel.length, `${kind} lightpath`)}`;
    return { a, b, style: kind, bend: bends[kind], width: 0.9 + 0.9 * Math.sqrt(parallel.length), title };
  });
  const drawn = arcKinds(plan).filter((kind) => arcs.some(({ style }) => style === kind));
  const legend: Scene["legend"] = drawn.map((kind) => ({ style: kind, width: 2, label: arcName(plan, kind) }));
  if (all.length > mostArcs) legend.push({ label: `(the ${mostArcs} busiest pairs)` });
  return { arcs, members, legend };
}

const bands = 5;

function fibrePen(wavelengths: number, most: number): Pen {
  if (wavelengths === 0) return { style: "fibre unused", width: 1.2 };
  const band = Math.ceil((bands * wavelengths) / most) - 1;
  return { style: `fibre load-${band}`, width: 2 + 1.5 * band };
}

function fibreLegend(most: number): Scene["legend"] {
  const legend: Scene["legend"] = [{ label: "Wavelengths per fibre:" }, { ...fibrePen(0, most), label: "0" }];
  for (let band = 0; band < bands; band++) {
    const low = Math.floor((band * most) / bands) + 1;
    const high = Math.floor(((band + 1) * most) / bands);
    if (low <= high) legend.push({ ...fibrePen(high, most), label: low === high ? `${low}` : `${low}–${high}` });
  }
  return legend;
}

/** Returns a plan's fibres by their load, under the arcs of some kinds. */
export function planScene(plan: Plan, kinds: ArcKind[]): Scene & { members: number[][] } {
  const { network, nodes, links, lightpaths } = plan.data;
  const most = largest(links.map((link) => link.wavelengths), 1);
  const { arcs, members, legend } = bundle(plan, positions(lightpaths).filter((k) => kinds.includes(arcKind(plan, k))));
  const sites = bareScene(network).sites.map(({ title }, v) => {
    const { interfaces, regenerators } = nodes[v];
    const equipment = [interfaces && count(interfaces, "interface"), regenerators && count(regenerators, "regenerator")];
    return { title: [title, ...equipment].filter(Boolean).join(", "), rank: interfaces };
  });
  const fibres = links.map(({ wavelengths }, e) => ({ ...fibrePen(wavelengths, most), title: `${linkName(network, e)}: ${count(wavelengths, "wavelength")}` }));
  return { network, sites, fibres, arcs, members, legend: [...fibreLegend(most), ...legend] };
}
