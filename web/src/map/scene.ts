import type { Failure, Network, Point } from "../shared/data";
import { linkName } from "../shared/words";

/** A line's class in the style sheet, and its width in pixels on a small map. */
export interface Pen {
  style: string;
  width: number;
}

export interface Fibre extends Pen {
  title: string;
  /** A short text at its middle. */
  badge?: string;
}

/** A curve between two nodes, which stands for lightpaths. */
export interface Arc extends Pen {
  a: number;
  b: number;
  /** How far it bows, as a share of its length. The sign gives the side. */
  bend: number;
  title: string;
}

/** What a map always shows. Sites and fibres follow the network's nodes and links. */
export interface Scene {
  network: Network;
  /** Of two sites, that with the higher rank gets its label first. */
  sites: { title: string; rank: number }[];
  fibres: Fibre[];
  arcs: Arc[];
  legend: (Partial<Pen> & { label: string })[];
}

/** Links that are drawn over the scene. */
export interface Layer extends Pen {
  label: string;
  links: number[];
}

/** What is selected. With layers, the scene fades behind them. */
export interface Highlight {
  layers?: Layer[];
  marked?: number[];
  regenerators?: number[];
  failures?: Failure[];
  /** Nodes to join by a line, and a place in the unit square, for what is about to be added. */
  sketch?: number[];
  pin?: Point;
}

export interface Target {
  kind: "node" | "link" | "arc";
  index: number;
}

/** More arcs than this would hide everything else. */
export const mostArcs = 400;

/** Returns a network alone, with its best connected sites labelled first. */
export function bareScene(network: Network): Scene {
  const sites = network.nodes.map((node) => ({ title: node.id + (node.optical_only ? ": optical only" : ""), rank: 0 }));
  const fibres = network.links.map((link, e) => {
    sites[link.a].rank++;
    sites[link.b].rank++;
    const title = linkName(network, e) + (link.km ? `: ${Math.round(link.km)} km` : "") + (link.rent ? ", for rent" : "");
    return { style: link.rent ? "fibre rentable" : "fibre", width: 3, title };
  });
  const legend = [{ style: "fibre", label: "fibre" }];
  if (network.links.some((link) => link.rent)) legend.push({ style: "fibre rentable", label: "for rent" });
  return { network, sites, fibres, arcs: [], legend };
}

/** Returns the links that some failures cut, and the nodes that they take down. */
export function damage(network: Network, failures: Failure[]): { cut: number[]; broken: number[] } {
  const of = (...kinds: string[]) => failures.filter(({ kind }) => kinds.includes(kind)).map(({ index }) => index);
  return { cut: [...of("link"), ...of("group").flatMap((k) => network.groups[k].links)], broken: of("node", "router") };
}
