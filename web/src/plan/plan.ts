import type { Channel, Failure, LSP, PlanData, Role } from "../shared/data";

export type OwnedChannel = Channel & { lightpath: number };

/** What a person has selected. LSPs and lightpaths go by id, since a better plan may replace the one on show. */
export type Selection =
  | { kind: "nothing" }
  | { kind: "lsp"; id: string }
  | { kind: "lightpaths"; ids: string[] }
  | { kind: "failures"; failures: Failure[] };

export type Select = (selection: Selection) => void;

/** A plan's data, with the look-ups that showing it takes. */
export class Plan {
  readonly network;
  /** The roles that its scheme has. */
  readonly roles: Role[];
  /** For each lightpath, the LSPs on it. */
  readonly clients: number[][];
  /** All channels, those with the thinnest margin first. */
  readonly channels: OwnedChannel[];
  readonly onLink: { channels: OwnedChannel[]; workingGbps: number; reservedGbps: number }[];

  constructor(readonly data: PlanData) {
    const { lightpaths, lsps, links } = data;
    this.network = data.network;
    this.roles = lightpaths.at(0)?.role === "mixed" ? ["mixed"] : ["working", "spare"];
    this.clients = lightpaths.map(() => []);
    lsps.forEach((lsp, i) => {
      for (const k of [...lsp.working, ...lsp.protection]) this.clients[k].push(i);
    });
    const margin = (channel: Channel) => channel.signal?.[1] ?? Number.MAX_VALUE;
    this.channels = lightpaths.flatMap(({ channels = [] }, k) => channels.map((channel) => ({ ...channel, lightpath: k })));
    this.channels.sort((x, y) => margin(x) - margin(y));
    this.onLink = links.map(() => ({ channels: [], workingGbps: 0, reservedGbps: 0 }));
    for (const channel of this.channels) {
      for (const e of channel.links) this.onLink[e].channels.push(channel);
    }
    for (const { route_links, load, reserved } of lightpaths) {
      for (const e of route_links) {
        this.onLink[e].workingGbps += load - reserved;
        this.onLink[e].reservedGbps += reserved;
      }
    }
  }

  get mixed(): boolean {
    return this.roles[0] === "mixed";
  }

  /** Reports whether anything was installed before it. */
  get brownfield(): boolean {
    return this.data.lightpaths.some((lightpath) => lightpath.installed);
  }

  ends(k: number): [number, number] {
    const { route } = this.data.lightpaths[k];
    return [route[0], route[route.length - 1]];
  }

  /** Returns the nodes at which the channels of a lightpath meet. */
  regenerators(k: number): number[] {
    const ends = this.ends(k);
    return (this.data.lightpaths[k].channels ?? []).map((channel) => channel.to).filter((v) => !ends.includes(v));
  }

  /** Returns the routers that one of an LSP's chains of lightpaths visits. */
  routers(lsp: LSP, chain: number[]): number[] {
    const routers = chain.length > 0 ? [lsp.a] : [];
    for (const k of chain) {
      const [a, b] = this.ends(k);
      routers.push(a === routers.at(-1) ? b : a);
    }
    return routers;
  }

  routeLinks(lightpaths: number[]): number[] {
    return lightpaths.flatMap((k) => this.data.lightpaths[k].route_links);
  }

  backupLinks(lightpaths: number[]): number[] {
    return lightpaths.flatMap((k) => this.data.lightpaths[k].backup_links ?? []);
  }

  selectLightpaths(lightpaths: number[]): Selection {
    return { kind: "lightpaths", ids: lightpaths.map((k) => this.data.lightpaths[k].id) };
  }
}
