// The tables of a plan.
import type { Listing } from "../shared/Tables";
import { linkName, pathName } from "../shared/words";
import type { Plan, Select } from "./plan";
import { SpectrumBar } from "./Spectrum";

export function planListings(plan: Plan, select: Select): Listing[] {
  const listings = [lspListing, lightpathListing, linkListing, nodeListing];
  if (plan.data.band > 0) listings.push(channelListing);
  return listings.map((listing) => listing(plan, select));
}

function lspListing(plan: Plan, select: Select): Listing {
  const { lsps, network } = plan.data;
  const timed = Boolean(lsps.at(0)?.delay);
  const routers = (i: number, chain: number[]) => pathName(network, plan.routers(lsps[i], chain));
  return {
    title: "LSPs", rows: lsps.length, open: (i) => select({ kind: "lsp", id: lsps[i].id }),
    columns: [
      { title: "LSP", cell: (i) => lsps[i].id },
      { title: "From", cell: (i) => network.nodes[lsps[i].a].id },
      { title: "To", cell: (i) => network.nodes[lsps[i].b].id },
      { title: "Gbps", cell: (i) => lsps[i].gbps },
      { title: "Status", cell: (i) => lsps[i].status },
      { title: "Class", cell: (i) => lsps[i].class ?? "", when: lsps.some((lsp) => lsp.class) },
      { title: "ms", cell: (i) => lsps[i].delay?.[0] ?? "", when: timed },
      { title: "Worst ms", cell: (i) => lsps[i].delay?.[1] ?? "", when: timed },
      { title: "Shortest ms", cell: (i) => lsps[i].delay?.[2] ?? "", when: timed },
      { title: "Minutes down", cell: (i) => lsps[i].down?.[1] ?? "", when: Boolean(lsps.at(0)?.down) },
      { title: "Working routers", cell: (i) => routers(i, lsps[i].working) },
      { title: "Protection routers", cell: (i) => routers(i, lsps[i].protection) },
    ],
  };
}

function lightpathListing(plan: Plan, select: Select): Listing {
  const { lightpaths, network, band } = plan.data;
  return {
    title: "Lightpaths", rows: lightpaths.length, open: (k) => select(plan.selectLightpaths([k])),
    columns: [
      { title: "Lightpath", cell: (k) => lightpaths[k].id },
      { title: "Role", cell: (k) => lightpaths[k].role },
      { title: "State", cell: (k) => (lightpaths[k].installed ? "installed" : "new"), when: plan.brownfield },
      { title: "Rate", cell: (k) => lightpaths[k].rate ?? "", when: band > 0 },
      { title: "Fill %", cell: (k) => (100 * lightpaths[k].load) / lightpaths[k].capacity },
      { title: "Working Gbps", cell: (k) => lightpaths[k].load - lightpaths[k].reserved, when: plan.mixed },
      { title: "Reserved Gbps", cell: (k) => lightpaths[k].reserved, when: plan.mixed },
      { title: "LSPs", cell: (k) => plan.clients[k].length },
      { title: "Route", cell: (k) => pathName(network, lightpaths[k].route) },
      { title: "Protection lightpath", cell: (k) => pathName(network, lightpaths[k].backup ?? []), when: !plan.mixed },
      { title: "Regenerators", cell: (k) => plan.regenerators(k).map((v) => network.nodes[v].id).join(", "), when: band > 0 },
    ],
  };
}

function linkListing(plan: Plan, select: Select): Listing {
  const { links, network, band } = plan.data;
  return {
    title: "Links", rows: links.length, open: (index) => select({ kind: "failures", failures: [{ kind: "link", index }] }),
    columns: [
      { title: "Link", cell: (e) => linkName(network, e) },
      { title: "km", cell: (e) => network.links[e].km },
      { title: "Wavelengths", cell: (e) => links[e].wavelengths },
      { title: "Working", cell: (e) => links[e].working, when: !plan.mixed },
      { title: "Spare", cell: (e) => links[e].spare, when: !plan.mixed },
      { title: "Protection", cell: (e) => links[e].protection, when: !plan.mixed },
      { title: "Working Gbps", cell: (e) => plan.onLink[e].workingGbps, when: plan.mixed },
      { title: "Reserved Gbps", cell: (e) => plan.onLink[e].reservedGbps, when: plan.mixed },
      { title: "GSNR dB", cell: (e) => network.links[e].gsnr ?? "", when: network.links.some((link) => link.gsnr) },
      { title: "Slots", cell: (e) => links[e].slots, when: band > 0 },
      { title: "Spectrum", cell: (e) => links[e].band, draw: (e) => <SpectrumBar plan={plan} link={e} select={select} />, when: band > 0 },
    ],
  };
}

function nodeListing(plan: Plan, select: Select): Listing {
  const { nodes, network, band } = plan.data;
  return {
    title: "Nodes", rows: nodes.length, open: (index) => select({ kind: "failures", failures: [{ kind: "node", index }] }),
    columns: [
      { title: "Node", cell: (v) => network.nodes[v].id },
      { title: "IP interfaces", cell: (v) => nodes[v].interfaces },
      { title: "OXC ports", cell: (v) => nodes[v].ports },
      { title: "Transponders", cell: (v) => nodes[v].transponders },
      { title: "Regenerators", cell: (v) => nodes[v].regenerators, when: band > 0 },
      { title: "Transit Gbps", cell: (v) => nodes[v].transit },
    ],
  };
}

function channelListing(plan: Plan, select: Select): Listing {
  const { channels, network } = plan;
  const owner = (c: number) => plan.data.lightpaths[channels[c].lightpath];
  const bySignal = Boolean(channels.at(0)?.signal);
  return {
    title: "Channels", rows: channels.length, open: (c) => select(plan.selectLightpaths([channels[c].lightpath])),
    columns: [
      { title: "Lightpath", cell: (c) => owner(c).id },
      { title: "Path", cell: (c) => (channels[c].backup ? "protection" : "route") },
      { title: "Rate", cell: (c) => owner(c).rate ?? "" },
      { title: "From", cell: (c) => network.nodes[channels[c].from].id },
      { title: "To", cell: (c) => network.nodes[channels[c].to].id },
      { title: "km", cell: (c) => channels[c].km },
      { title: "First slot", cell: (c) => channels[c].slot },
      { title: "Centre THz", cell: (c) => channels[c].thz.toFixed(5) },
      { title: "Width GHz", cell: (c) => channels[c].ghz },
      { title: "GSNR dB", cell: (c) => channels[c].signal?.[0] ?? "", when: bySignal },
      { title: "Margin dB", cell: (c) => channels[c].signal?.[1] ?? "", when: bySignal },
    ],
  };
}
