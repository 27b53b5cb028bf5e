import type { Network, Point } from "../shared/data";
import { groupBy, largest, pairKey, positions } from "../shared/lists";

export interface Size {
  width: number;
  height: number;
}

const roomyLink = 60;

/** A network at one zoom, in pixels. Panning does not change it. */
export class Geometry {
  /** The pixels of the unit square's side, and the place of its corner. */
  readonly scale: number;
  readonly origin: Point;
  /** What the frame has grown to by the zoom. */
  readonly extent: Size;
  readonly nodes: Point[];
  readonly links: { path: string; middle: Point }[] = [];
  /** The median link's length, as a share of what leaves room for every label. */
  readonly spacing: number;
  /** A factor on the widths of lines. They are thinner where nodes are crowded. */
  readonly weight: number;
  readonly radius: number;

  constructor(network: Network, { width, height }: Size, zoom: number) {
    const room = [Math.max(40, width - 130), Math.max(40, height - 60)];
    const span = [0, 1].map((axis) => largest(network.nodes.map((node) => node.at[axis]), 1e-3));
    const fit = Math.min(room[0] / span[0], room[1] / span[1]);
    this.scale = zoom * fit;
    this.extent = { width: zoom * width, height: zoom * height };
    this.origin = [(zoom * (width - fit * span[0])) / 2, (zoom * (height - fit * span[1])) / 2];
    this.nodes = network.nodes.map(({ at }) => this.pixel(at));
    const lengths = network.links.map(({ a, b }) => distance(this.nodes[a], this.nodes[b])).sort((x, y) => x - y);
    this.spacing = (lengths.at(lengths.length / 2) ?? roomyLink) / roomyLink;
    this.weight = Math.min(1, Math.max(0.4, this.spacing));
    this.radius = 6.5 * this.weight;
    this.layLinks(network);
  }

  /** Parallel links bow apart. */
  private layLinks({ links }: Network) {
    for (const parallel of groupBy(positions(links), (e) => pairKey(links[e].a, links[e].b))) {
      const { a, b } = links[parallel[0]];
      const gap = Math.min(0.5, 30 / Math.max(1, distance(this.nodes[a], this.nodes[b])));
      parallel.forEach((e, i) => {
        this.links[e] = this.curve(a, b, gap * (i - (parallel.length - 1) / 2));
      });
    }
  }

  curve(a: number, b: number, bend: number): { path: string; middle: Point } {
    const from = this.nodes[Math.min(a, b)];
    const to = this.nodes[Math.max(a, b)];
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const aside = (share: number): Point => [from[0] + dx / 2 + share * dy, from[1] + dy / 2 - share * dx];
    return { path: `M${pair(from)}${bend ? `Q${pair(aside(bend))} ` : "L"}${pair(to)}`, middle: aside(bend / 2) };
  }

  /** Returns the pixels that a line of some width gets. */
  stroke(width: number): number {
    return Math.max(1, width * this.weight);
  }

  /** Returns the pixel of a place in the unit square. */
  pixel([x, y]: Point): Point {
    return [this.origin[0] + this.scale * x, this.origin[1] + this.scale * y];
  }

  /** Does the opposite. */
  unit([x, y]: Point): Point {
    return [(x - this.origin[0]) / this.scale, (y - this.origin[1]) / this.scale];
  }
}

export function distance(p: Point, q: Point): number {
  return Math.hypot(p[0] - q[0], p[1] - q[1]);
}

function pair([x, y]: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

export function diamond([x, y]: Point, r: number): string {
  return `M${x - r} ${y}l${r} ${-r}l${r} ${r}l${-r} ${r}z`;
}

export function cross([x, y]: Point, r: number): string {
  return `M${x - r} ${y - r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`;
}
