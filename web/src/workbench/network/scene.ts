import { bareScene, mostArcs, type Scene } from "../../map/scene";
import { groupBy, pairKey, positions } from "../../shared/lists";
import { count, endsName } from "../../shared/words";
import type { Instance } from "../api/types";

/** Returns the fibres, with the names of their risk groups, and perhaps an arc for the installed lightpaths of each pair. */
export function instanceScene({ network, installed }: Instance, withInstalled: boolean): Scene & { members: number[][] } {
  const scene = bareScene(network);
  for (const { id, links } of network.groups) {
    for (const e of links) {
      const fibre = scene.fibres[e];
      fibre.style += " grouped";
      fibre.title += `, in risk group ${id}`;
      fibre.badge = fibre.badge ? `${fibre.badge} …` : id.slice(0, 12);
    }
  }
  const ends = (k: number): [number, number] => [installed[k].route[0], installed[k].route[installed[k].route.length - 1]];
  const all = groupBy(withInstalled ? positions(installed) : [], (k) => pairKey(...ends(k)));
  const members = all.sort((x, y) => y.length - x.length).slice(0, mostArcs);
  const arcs = members.map((parallel) => {
    const [a, b] = ends(parallel[0]);
    const title = `${endsName(network, a, b)}: ${count(parallel.length, "installed lightpath")}`;
    return { a, b, style: "installed", bend: -0.2, width: 1.6 + 0.9 * Math.sqrt(parallel.length), title };
  });
  if (arcs.length > 0) scene.legend.push({ style: "installed", label: all.length > mostArcs ? `installed, the ${mostArcs} busiest pairs` : "installed lightpaths" });
  if (network.groups.length > 0) scene.legend.push({ style: "fibre grouped", label: "in the risk group named on it" });
  return { ...scene, arcs, members };
}
