import { bareScene, type Highlight, type Scene } from "../../map/scene";
import type { Plan } from "../../plan/plan";
import { bundle } from "../../plan/scene";
import { count, linkName } from "../../shared/words";
import type { Side } from "../api/types";

/** Returns a plan's network, with what it has beyond the other plan. */
export function sideScene(plan: Plan, side: Side, withArcs: boolean): { scene: Scene; highlight: Highlight } {
  const { network, links } = plan.data;
  const onlyHere = new Set(side.links);
  const fibres = links.map(({ wavelengths }, e) => {
    const more = side.more_wavelengths[e];
    const title = `${linkName(network, e)}: ${count(wavelengths, "wavelength")}, ${onlyHere.has(e) ? "only in this plan" : `against ${wavelengths - more}`}`;
    if (onlyHere.has(e)) return { style: "only", width: 6, title, badge: "only here" };
    return more > 0 ? { style: "more", width: 5, title, badge: `+${more}` } : { style: "fibre", width: 2, title };
  });
  const { arcs, legend: arcKeys } = bundle(plan, withArcs ? side.lightpaths ?? [] : []);
  const legend: Scene["legend"] = [{ style: "fibre", width: 2, label: "fibre" }, { style: "more", width: 5, label: "more wavelengths here" }];
  if (onlyHere.size > 0) legend.push({ style: "only", width: 5, label: "fibre only here" });
  if (side.nodes) legend.push({ label: "A filled site is only here." });
  return { scene: { ...bareScene(network), fibres, arcs, legend: [...legend, ...arcKeys] }, highlight: { marked: side.nodes } };
}
