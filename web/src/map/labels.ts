import type { Network, Point } from "../shared/data";
import { distance, type Geometry } from "./geometry";

export interface Label {
  node: number;
  text: string;
  /** The left end of its baseline. */
  at: Point;
}

interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const labelFont = "12px system-ui, sans-serif";
const height = 12;
const longest = 24;

const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map<string, number>();

function widthOf(text: string): number {
  if (!ruler) return 7 * text.length;
  if (!widths.has(text)) {
    ruler.font = labelFont;
    widths.set(text, ruler.measureText(text).width);
  }
  return widths.get(text) ?? 0;
}

function overlap(x: Box, y: Box, gap: number): boolean {
  return x.left < y.right + gap && y.left < x.right + gap && x.top < y.bottom + gap && y.top < x.bottom + gap;
}

function around([x, y]: Point, radius: number): Box {
  return { left: x - radius, top: y - radius, right: x + radius, bottom: y + radius };
}

/** Returns, for each node, some points along the beginnings of its links. */
function spokesOf({ links }: Network, points: Point[]): Box[][] {
  const spokes: Box[][] = points.map(() => []);
  for (const [from, to] of links.flatMap(({ a, b }) => [[a, b], [b, a]])) {
    const [p, q] = [points[from], points[to]];
    const length = distance(p, q);
    for (let along = 12; along < Math.min(length, 80); along += 8) {
      spokes[from].push(around([p[0] + ((q[0] - p[0]) * along) / length, p[1] + ((q[1] - p[1]) * along) / length], 1));
    }
  }
  return spokes;
}

/**
 * Labels as many nodes as fit, in an order, each where it hides least of its own links. No label touches another. Nor does it cover
 * a node, unless it is one of the foremost, which give a crowded map its bearings. The whole map is labelled, so that panning moves no label.
 */
export function placeLabels(network: Network, { nodes, radius, extent }: Geometry, order: number[], foremost: number): Label[] {
  const dots = nodes.map((at) => around(at, radius));
  const spokes = spokesOf(network, nodes);
  const gap = radius < 4 ? 8 : 2;
  const taken: Box[] = [];
  const labels: Label[] = [];
  const isFree = (box: Box) => box.left >= 0 && box.right <= extent.width && !taken.some((other) => overlap(box, other, gap));
  order.forEach((node, rank) => {
    const name = network.nodes[node].id;
    const text = name.length > longest ? name.slice(0, longest - 1) + "…" : name;
    const hidden = (box: Box) => spokes[node].filter((spoke) => overlap(box, spoke, 0)).length;
    const boxes = spotsAround(nodes[node], radius + 3, widthOf(text)).filter(isFree).sort((x, y) => hidden(x) - hidden(y));
    const box = boxes.find((spot) => !dots.some((dot) => overlap(spot, dot, 0))) ?? (rank < foremost ? boxes.at(0) : undefined);
    if (!box) return;
    taken.push(box);
    labels.push({ node, text, at: [box.left, box.bottom - 2] });
  });
  return labels;
}

/** Returns the places for a label, the best first. */
function spotsAround([x, y]: Point, apart: number, width: number): Box[] {
  const [right, left, centred] = [x + apart, x - apart - width, x - width / 2];
  const [high, level, low] = [y - height - 2, y - height / 2, y + 2];
  const corners = [[right, high], [left, high], [right, low], [left, low], [right, level], [left, level], [centred, y - apart - height], [centred, y + apart]];
  return corners.map(([left, top]) => ({ left, top, right: left + width, bottom: top + height }));
}
