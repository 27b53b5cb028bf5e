// The tables of a network that has no plan.
import type { Target } from "../../map/scene";
import type { Listing } from "../../shared/Tables";
import { linkName, pathName } from "../../shared/words";
import type { Instance } from "../api/types";
import type { SetPicks } from "./picks";

/** A row of sites or of fibres acts as a click on the map does. */
export function instanceListings({ network, demands, installed, classes, rates }: Instance, setPicks: SetPicks, pick: (target: Target) => void): Listing[] {
  const { nodes, links, groups } = network;
  const traffic = nodes.map(() => 0);
  const degrees = nodes.map(() => 0);
  for (const { a, b, gbps } of demands) for (const v of [a, b]) traffic[v] += gbps;
  for (const { a, b } of links) for (const v of [a, b]) degrees[v]++;
  const listings: Listing[] = [
    {
      title: "Demands", rows: demands.length, open: (i) => setPicks({ tool: "demand", sites: [demands[i].a, demands[i].b], class: demands[i].class }),
      columns: [
        { title: "From", cell: (i) => nodes[demands[i].a].id },
        { title: "To", cell: (i) => nodes[demands[i].b].id },
        { title: "Class", cell: (i) => demands[i].class ?? "", when: Boolean(classes) },
        { title: "Gbps", cell: (i) => demands[i].gbps },
        { title: "LSPs", cell: (i) => demands[i].lsps },
      ],
    },
    {
      title: "Fibres", rows: links.length, open: (index) => pick({ kind: "link", index }),
      columns: [
        { title: "Fibre", cell: (e) => linkName(network, e) },
        { title: "km", cell: (e) => links[e].km, when: links.some((link) => link.km) },
        { title: "Rent", cell: (e) => links[e].rent ?? 0, when: links.some((link) => link.rent) },
        { title: "GSNR dB", cell: (e) => links[e].gsnr ?? "", when: links.some((link) => link.gsnr) },
        { title: "Risk groups", cell: (e) => groups.filter((group) => group.links.includes(e)).map(({ id }) => id).join(", "), when: groups.length > 0 },
      ],
    },
    {
      title: "Sites", rows: nodes.length, open: (index) => pick({ kind: "node", index }),
      columns: [
        { title: "Site", cell: (v) => nodes[v].id },
        { title: "Router", cell: (v) => (nodes[v].optical_only ? "no" : "yes") },
        { title: "Fibres", cell: (v) => degrees[v] },
        { title: "Gbps", cell: (v) => traffic[v] },
      ],
    },
    {
      title: "Risk groups", rows: groups.length, open: (group) => setPicks({ tool: "group", group, links: groups[group].links }),
      columns: [
        { title: "Risk group", cell: (k) => groups[k].id },
        { title: "Fibres", cell: (k) => groups[k].links.map((e) => linkName(network, e)).join(", ") },
      ],
    },
    {
      title: "Installed", rows: installed.length, open: (k) => setPicks({ tool: "select", lightpaths: [k] }),
      columns: [
        { title: "Lightpath", cell: (k) => installed[k].id },
        { title: "Route", cell: (k) => pathName(network, installed[k].route) },
        { title: "Rate", cell: (k) => installed[k].rate ?? "", when: Boolean(rates) },
        { title: "Metric", cell: (k) => installed[k].metric ?? "", when: installed.some(({ metric }) => metric) },
      ],
    },
  ];
  return listings.filter(({ rows, title }) => rows > 0 || title === "Sites");
}
