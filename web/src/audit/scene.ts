import { bareScene, type Pen, type Scene } from "../map/scene";
import type { AuditCase, AuditData } from "../shared/data";
import { groupBy, pairKey, positions } from "../shared/lists";

/** The shade of a lightpath that is out of service. */
const down = -1;

function pen(shade: number): Pen {
  return shade === down ? { style: "down", width: 1.5 } : { style: `shade-${shade}`, width: 1.2 + 1.2 * shade };
}

/** Returns the shade of each lightpath after a failure or, without one, at worst. */
function shadesOf({ lightpaths }: AuditData, effect?: AuditCase): number[] {
  if (!effect) return lightpaths.map(({ worst }) => worst.shade);
  const shades = lightpaths.map(({ normal }) => normal.shade);
  for (const [k, shade] of effect.changed ?? []) shades[k] = shade;
  for (const k of effect.down ?? []) shades[k] = down;
  return shades;
}

/** Draws the parallel lightpaths of one shade as one arc, with the fullest on top. */
export function auditScene(audit: AuditData, effect?: AuditCase): Scene & { members: number[][] } {
  const { lightpaths } = audit;
  const bare = bareScene(audit.network);
  const shades = shadesOf(audit, effect);
  const pairs = groupBy(positions(lightpaths), (k) => pairKey(lightpaths[k].a, lightpaths[k].b));
  const bundles = pairs.flatMap((parallel) => groupBy(parallel, (k) => String(shades[k])).map((members, i) => ({ members, bend: 0.16 + 0.1 * i })));
  bundles.sort((x, y) => shades[x.members[0]] - shades[y.members[0]]);
  const arcs = bundles.map(({ members, bend }) => {
    const { a, b } = lightpaths[members[0]];
    const title = members.map((k) => `${lightpaths[k].id}: ${lightpaths[k].normal.text}, at worst ${lightpaths[k].worst.text}`).join("\n");
    return { ...pen(shades[members[0]]), a, b, bend, title };
  });
  const legend: Scene["legend"] = [{ label: effect ? "Utilisation:" : "Worst utilisation:" }, ...audit.shades.map((label, shade) => ({ ...pen(shade), label }))];
  if (effect) legend.push({ ...pen(down), label: "down" });
  legend.push(...bare.legend);
  return { ...bare, arcs, legend, members: bundles.map(({ members }) => members) };
}
