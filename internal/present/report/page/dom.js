"use strict";
// Names from users' files enter the page only as text nodes, through these two builders.
const byId = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child || child === 0) element.append(child);
  return element;
}
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);

const figure = (x) => String(Math.abs(x) < 1 ? Number(x.toPrecision(3)) : Math.round(x * 100) / 100);
const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;

function press(buttons, chosen) {
  [...buttons].forEach((button, i) => button.setAttribute("aria-pressed", i === chosen));
}

// Plan adds names and look-ups to the data of one plan.
class Plan {
  constructor(data) {
    for (const [key, value] of Object.entries(data)) this[key] = value ?? [];
    this.channels = [];
    for (const link of this.links) Object.assign(link, { channels: [], workingGbps: 0, reservedGbps: 0 });
    this.lightpaths.forEach((lightpath, k) => {
      lightpath.clients = [];
      lightpath.channels ??= [];
      for (const e of lightpath.routeLinks) {
        this.links[e].workingGbps += lightpath.load - lightpath.reserved;
        this.links[e].reservedGbps += lightpath.reserved;
      }
      for (const channel of lightpath.channels) for (const e of channel.links) this.links[e].channels.push({ ...channel, lightpath: k });
      this.channels.push(...lightpath.channels.map((channel) => ({ ...channel, lightpath: k })));
    });
    const margin = (channel) => channel.signal?.[1] ?? Number.MAX_VALUE;
    this.channels.sort((x, y) => margin(x) - margin(y));
    this.lsps.forEach((lsp, i) => {
      lsp.working ??= [];
      lsp.protection ??= [];
      for (const k of [...lsp.working, ...lsp.protection]) this.lightpaths[k].clients.push(i);
    });
  }

  static roles = ["working", "spare", "mixed"];

  get mixed() { return this.lightpaths[0]?.role === "mixed"; }

  // roles returns those that its scheme has.
  get roles() { return this.mixed ? ["mixed"] : ["working", "spare"]; }

  path(nodes) { return nodes.map((v) => this.nodes[v].id).join(" › "); }
  ends(a, b) { return `${this.nodes[a].id} – ${this.nodes[b].id}`; }
  linkName(e) { return this.ends(this.links[e].a, this.links[e].b) + (this.links[e].id ? ` (${this.links[e].id})` : ""); }

  // regenerators returns the nodes at which the channels of a lightpath meet.
  regenerators(k) {
    const { route, channels } = this.lightpaths[k];
    return channels.map((channel) => channel.to).filter((v) => v !== route[0] && v !== route.at(-1));
  }

  routers(lsp, chain) {
    const routers = [lsp.a];
    for (const k of chain) {
      const route = this.lightpaths[k].route;
      routers.push(route[0] === routers.at(-1) ? route.at(-1) : route[0]);
    }
    return chain.length ? routers : [];
  }

  // outcome unpacks the verifier's replay of a failure.
  outcome(kind, index) {
    const packed = kind === "link" ? this.links[index].failure : kind === "group" ? this.groups[index].failure : this.nodes[index][kind];
    const outcome = {};
    for (const key of ["switched", "down", "restored", "rerouted", "lost", "exempt"]) {
      let position = 0;
      outcome[key] = (packed[key] ?? []).map((step) => (position += step));
    }
    return outcome;
  }
}
