import type { Network, Point } from "../shared/data";
import { distance, type Geometry } from "./geometry";

export interface Label {
  /** The position of its node or its link. */
  index: number;
  text: string;
  box: Box;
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
  const across = gap > 0 ? gap + 4 : 0; // words in one line need more than words above each other
  return x.left < y.right + across && y.left < x.right + across && x.top < y.bottom + gap && y.top < x.bottom + gap;
}

function around([x, y]: Point, radius: number): Box {
  return { left: x - radius, top: y - radius, right: x + radius, bottom: y + radius };
}

/** Reports whether a line passes through a box: it comes near, and has corners of the box on both sides. */
function passes([[x1, y1], [x2, y2]]: [Point, Point], box: Box): boolean {
  if (Math.max(x1, x2) < box.left || Math.min(x1, x2) > box.right || Math.max(y1, y2) < box.top || Math.min(y1, y2) > box.bottom) return false;
  const side = (x: number, y: number) => Math.sign((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1));
  return Math.abs(side(box.left, box.top) + side(box.right, box.top) + side(box.left, box.bottom) + side(box.right, box.bottom)) < 4;
}

/**
 * Labels as many nodes as fit, in an order, each where it hides the fewest links. No label touches another. Nor does it cover
 * a node, unless it is one of the foremost, which give a crowded map its bearings. The whole map is labelled, so that panning moves no label.
 */
export function placeLabels(network: Network, { nodes, radius, weight, extent }: Geometry, order: number[], foremost: number): Label[] {
  const dots = nodes.map((at) => around(at, radius));
  const lines = network.links.map(({ a, b }): [Point, Point] => [nodes[a], nodes[b]]);
  const gap = Math.max(2, 70 * (0.75 - weight)); // where nodes are crowded, labels would hide the fibres
  const labels: Label[] = [];
  const isFree = (box: Box) => box.left >= 0 && box.right <= extent.width && !labels.some((other) => overlap(box, other.box, gap));
  order.forEach((node, rank) => {
    const name = network.nodes[node].id;
    const text = name.length > longest ? name.slice(0, longest - 1) + "…" : name;
    const vicinity = around(nodes[node], widthOf(text) + 3 * height);
    const nearLines = lines.filter((line) => passes(line, vicinity));
    const nearDots = dots.filter((dot, other) => other !== node && overlap(dot, vicinity, 0));
    const hidden = (box: Box) => nearLines.filter((line) => passes(line, box)).length;
    const boxes = spotsAround(nodes[node], radius + 3, widthOf(text)).filter(isFree).sort((x, y) => hidden(x) - hidden(y));
    const box = boxes.find((spot) => !nearDots.some((dot) => overlap(spot, dot, 1))) ?? (rank < foremost ? boxes.at(0) : undefined);
    if (box) labels.push({ index: node, text, box });
  });
  return labels;
}

/** Puts some texts at the middles of their links, where that leaves most of the link and every label in sight. */
export function placeBadges({ links }: Network, geometry: Geometry, texts: (string | undefined)[], labels: Label[]): Label[] {
  const badges: Label[] = [];
  texts.forEach((text, e) => {
    if (!text) return;
    const [x, y] = geometry.links[e].middle;
    const width = widthOf(text);
    const box = { left: x - width / 2, top: y - height / 2, right: x + width / 2, bottom: y + height / 2 };
    const hasRoom = distance(geometry.nodes[links[e].a], geometry.nodes[links[e].b]) > 2 * height + width / 2;
    if (hasRoom && ![...labels, ...badges].some((other) => overlap(box, other.box, 1))) badges.push({ index: e, text, box });
  });
  return badges;
}

/** Returns the places for a label, the best first. */
function spotsAround([x, y]: Point, apart: number, width: number): Box[] {
  const [right, left, centred] = [x + apart, x - apart - width, x - width / 2];
  const [high, level, low] = [y - height - 2, y - height / 2, y + 2];
  const corners = [[right, high], [left, high], [right, low], [left, low], [right, level], [left, level], [centred, y - apart - height], [centred, y + apart]];
  return corners.map(([left, top]) => ({ left, top, right: left + width, bottom: top + height }));
}
