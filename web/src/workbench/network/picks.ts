// What the user has picked on the network's map, and what a click does with each tool.
import type { Highlight, Target } from "../../map/scene";
import type { Point } from "../../shared/data";
import { toggled } from "../../shared/lists";
import type { Instance } from "../api/types";

export type Tool = "select" | "site" | "fibre" | "demand" | "scale" | "group" | "install";

/** All but the tool go by position, so they hold for one revision of the network. */
export interface Picks {
  tool: Tool;
  sites?: number[];
  links?: number[];
  lightpaths?: number[];
  /** The risk group that is being redrawn. */
  group?: number;
  class?: string;
  /** The place of a new site. */
  at?: Point;
}

export type SetPicks = (picks: Picks) => void;

export function pickTarget(picks: Picks, { kind, index }: Target, arcs: number[][]): Picks {
  const { tool, sites = [], links = [] } = picks;
  if (kind === "node" && (tool === "fibre" || tool === "demand")) return { ...picks, sites: sites.length === 1 && sites[0] !== index ? [sites[0], index] : [index] };
  if (kind === "node" && tool === "install") return { tool, sites: toggled(sites, index) };
  if (kind === "link" && tool === "group") return { ...picks, links: toggled(links, index) };
  if (tool !== "select" && tool !== "scale") return picks;
  if (kind === "arc") return { tool: "select", lightpaths: arcs[index] };
  return kind === "node" ? { tool: "select", sites: [index] } : { tool: "select", links: [index] };
}

export function highlightPicks({ installed }: Instance, { tool, sites, links, lightpaths, at }: Picks): Highlight {
  if (lightpaths) {
    return {
      layers: [
        { style: "working", width: 6, label: "route", links: lightpaths.flatMap((k) => installed[k].route_links) },
        { style: "switched", width: 4.5, label: "protection lightpath", links: lightpaths.flatMap((k) => installed[k].backup_links ?? []) },
      ],
    };
  }
  const layers = links?.length ? [{ style: "working", width: 7, label: tool === "group" ? "in the risk group" : "selected", links }] : undefined;
  return { marked: sites, layers, sketch: sites, pin: at };
}
