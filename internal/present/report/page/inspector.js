// Inspector describes what is selected. Each view returns its text and what the map should show.
class Inspector {
  static mostItems = 60;

  constructor(plan, select) {
    this.plan = plan;
    this.select = select;
  }

  ref(kind, index, label) { return html("button", { type: "button", class: "ref", "data-kind": kind, click: () => this.select(kind, index) }, label); }

  list(title, items, describe, name = "") {
    if (!items.length) return null;
    const rest = items.length - Inspector.mostItems;
    return html("div", { "data-list": name, "data-count": items.length }, html("h4", {}, `${title} (${items.length})`),
      html("ul", {}, items.slice(0, Inspector.mostItems).map((item) => html("li", {}, describe(item))), rest > 0 && html("li", { class: "muted" }, `and ${rest} more`)));
  }

  lspItem(i, detail) {
    const lsp = this.plan.lsps[i];
    return [this.ref("lsp", i, lsp.id), ` ${this.plan.ends(lsp.a, lsp.b)}, ${figure(lsp.gbps)} Gbps`, detail && html("small", {}, detail)];
  }

  lightpathItem(k, withBackup = true) {
    const { id, route, backup } = this.plan.lightpaths[k];
    return [this.ref("lightpath", k, id), " " + this.plan.path(route), withBackup && backup && html("small", {}, "protected over " + this.plan.path(backup))];
  }

  routes(lightpaths, key = "routeLinks") { return lightpaths.map((k) => this.plan.lightpaths[k][key]).filter(Boolean); }

  nothing() {
    const links = this.plan.links, busiest = links.map((_, e) => e).sort((e, f) => links[f].wavelengths - links[e].wavelengths).slice(0, 8);
    return {
      text: [
        html("h3", {}, "What if it fails?"),
        html("p", { class: "muted hint" }, "Click a link or a node to fail it and see what switches where. Click a lightpath's arc, or a row in the tables below, to see its routes. Drag to pan, scroll to zoom."),
        this.list("Busiest links", busiest, (e) => [this.ref("link", e, this.plan.linkName(e)), " " + count(links[e].wavelengths, "wavelength")]),
        this.list("Risk groups", this.plan.groups.map((_, k) => k), (k) => this.ref("group", k, this.plan.groups[k].id)),
      ],
    };
  }

  lsp(i) {
    const lsp = this.plan.lsps[i], [working, protection] = [lsp.working, lsp.protection].map((chain) => this.plan.routers(lsp, chain));
    return {
      text: [
        html("h3", {}, "LSP " + lsp.id),
        html("p", {}, `${this.plan.ends(lsp.a, lsp.b)}, ${figure(lsp.gbps)} Gbps, `, html("b", { class: lsp.status === "protected" ? "" : "bad" }, lsp.status)),
        lsp.class && html("p", {}, "Class " + lsp.class),
        lsp.delay && html("p", { id: "delay" }, `Delay ${figure(lsp.delay[0])} ms, at worst ${figure(lsp.delay[1])} after a failure. The shortest path has ${figure(lsp.delay[2])}.`),
        lsp.down && html("p", { id: "down" }, `Down ${figure(lsp.down[0])} to ${figure(lsp.down[1])} minutes a year.`),
        working.length > 0 && html("p", {}, "Working routers: " + this.plan.path(working)),
        protection.length > 0 && html("p", {}, "Protection routers: " + this.plan.path(protection)),
        this.list("Working lightpaths", lsp.working, (k) => this.lightpathItem(k), "working"),
        this.list(this.plan.mixed ? "Reserved on" : "Spare lightpaths", lsp.protection, (k) => this.lightpathItem(k), "protection"),
      ],
      marked: [lsp.a, lsp.b, ...working, ...protection],
      regenerators: [...lsp.working, ...lsp.protection].flatMap((k) => this.plan.regenerators(k)),
      layers: [
        { style: "working", label: "working route", routes: this.routes(lsp.working) },
        { style: "spare", label: "protection route", routes: this.routes(lsp.protection) },
        { style: "switched", label: "protection lightpaths", routes: this.routes(lsp.working, "backupLinks") },
      ],
    };
  }

  bundle(members) {
    const { role, route } = this.plan.lightpaths[members[0]];
    return {
      text: [html("h3", {}, this.plan.ends(route[0], route.at(-1))), this.list(role + " lightpaths", members, (k) => this.lightpathItem(k))],
      marked: [route[0], route.at(-1)],
      regenerators: members.flatMap((k) => this.plan.regenerators(k)),
      layers: [{ style: role, label: role + " lightpath", routes: this.routes(members) }, { style: "switched", label: "protection lightpath", routes: this.routes(members, "backupLinks") }],
    };
  }

  lightpath(k) {
    const { id, role, load, reserved, capacity, rate, route, backup, channels, clients } = this.plan.lightpaths[k];
    return {
      ...this.bundle([k]),
      text: [
        html("h3", {}, "Lightpath " + id),
        html("p", {}, `Role ${role}, carrying ${figure(load)} of ${figure(capacity)} Gbps`, rate && ` at rate ${rate}`),
        this.plan.mixed && html("p", { id: "reserved" }, `${figure(load - reserved)} Gbps are working, and ${figure(reserved)} are reserved for protection.`),
        html("p", {}, "Route: " + this.plan.path(route)),
        backup && html("p", {}, "Protection lightpath: " + this.plan.path(backup)),
        this.list("Channels", channels, (c) => `${c.backup ? "Protection" : "Route"} to ${this.plan.nodes[c.to].id}: ${c.km} km, ${describeChannel(c)}`, "channels"),
        this.list("LSPs", clients, (i) => this.lspItem(i), "clients"),
      ],
    };
  }

  link(e) { return this.failure("link", e, "Link " + this.plan.linkName(e), [e], []); }
  group(k) { return this.failure("group", k, "Risk group " + this.plan.groups[k].id, this.plan.groups[k].links, []); }
  node(v) { return this.failure("node", v, "Node " + this.plan.nodes[v].id, [], [v], !this.plan.nodes[v].site && this.ref("router", v, "Fail only its router")); }
  router(v) { return this.failure("router", v, "Router " + this.plan.nodes[v].id, [], [v], this.ref("node", v, "Fail its OXC too")); }

  failure(kind, index, title, cut, broken, alternative) {
    const plan = this.plan, outcome = plan.outcome(kind, index), moved = outcome.rerouted.flatMap((i) => plan.lsps[i].protection);
    const survivors = outcome.restored.length + outcome.rerouted.length;
    return {
      text: [
        html("h3", {}, title + " fails"),
        html("p", { id: "verdict" }, html("b", { class: outcome.lost.length ? "bad" : "" }, outcome.lost.length ? `${count(outcome.lost.length, "LSP")} lost.` : "No LSP is lost."),
          ` ${count(survivors, "LSP")} recovered` + (outcome.exempt.length ? `; ${outcome.exempt.length} that end here are exempt.` : ".")),
        alternative && html("p", { class: "hint" }, alternative),
        kind === "link" && plan.band > 0 && spectrumPanel(plan, index, this.select),
        this.list("LSPs lost", outcome.lost, (i) => this.lspItem(i), "lost"),
        this.list("Lightpaths switched", outcome.switched, (k) => [this.lightpathItem(k, false), html("small", {}, "now over " + plan.path(plan.lightpaths[k].backup))], "switched"),
        this.list("LSPs on their protection route", outcome.rerouted, (i) => this.lspItem(i, "now through " + plan.path(plan.routers(plan.lsps[i], plan.lsps[i].protection))), "rerouted"),
        this.list("Lightpaths down", outcome.down, (k) => this.lightpathItem(k, false), "down"),
        this.list("LSPs restored optically", outcome.restored, (i) => this.lspItem(i), "restored"),
        this.list("LSPs that end here", outcome.exempt, (i) => this.lspItem(i), "exempt"),
      ],
      broken,
      marked: cut.flatMap((e) => [plan.links[e].a, plan.links[e].b]),
      layers: [
        { style: "spare", label: "protection routes in use", routes: this.routes(moved) },
        { style: "switched", label: "protection lightpaths in use", routes: this.routes(outcome.switched, "backupLinks") },
        { style: "failed", label: "failed", routes: cut.map((e) => [e]) },
      ],
    };
  }
}
