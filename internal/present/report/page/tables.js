// Tables lists LSPs, lightpaths, links, nodes or channels, searchable and sortable, a page at a time.
class Tables {
  static page = 100;

  // A column is its title, its cell and, if it is not always shown, when it is.
  static optics = (p) => p.band > 0;
  static signal = (p) => Boolean(p.channels[0]?.signal);
  static timed = (p) => Boolean(p.lsps[0]?.delay);
  static kinds = [
    {
      kind: "lsp", title: "LSPs", items: (p) => p.lsps,
      columns: [
        ["LSP", (p, l) => l.id], ["From", (p, l) => p.nodes[l.a].id], ["To", (p, l) => p.nodes[l.b].id], ["Gbps", (p, l) => l.gbps], ["Status", (p, l) => l.status],
        ["Class", (p, l) => l.class ?? "", (p) => p.lsps.some((l) => l.class)],
        ["ms", (p, l) => l.delay[0], Tables.timed], ["Worst ms", (p, l) => l.delay[1], Tables.timed], ["Shortest ms", (p, l) => l.delay[2], Tables.timed],
        ["Minutes down, at most", (p, l) => l.down[1], (p) => Boolean(p.lsps[0]?.down)],
        ["Working routers", (p, l) => p.path(p.routers(l, l.working))], ["Protection routers", (p, l) => p.path(p.routers(l, l.protection))],
      ],
    },
    {
      kind: "lightpath", title: "Lightpaths", items: (p) => p.lightpaths,
      columns: [
        ["Lightpath", (p, l) => l.id], ["Role", (p, l) => l.role], ["Rate", (p, l) => l.rate, Tables.optics], ["Fill %", (p, l) => (100 * l.load) / l.capacity],
        ["Working Gbps", (p, l) => l.load - l.reserved, (p) => p.mixed], ["Reserved Gbps", (p, l) => l.reserved, (p) => p.mixed],
        ["LSPs", (p, l) => l.clients.length], ["Route", (p, l) => p.path(l.route)], ["Protection lightpath", (p, l) => p.path(l.backup ?? []), (p) => !p.mixed],
        ["Regenerators", (p, l, k) => p.regenerators(k).map((v) => p.nodes[v].id).join(", "), Tables.optics],
      ],
    },
    {
      kind: "link", title: "Links", items: (p) => p.links,
      columns: [
        ["Link", (p, l, e) => p.linkName(e)], ["km", (p, l) => l.km], ["Wavelengths", (p, l) => l.wavelengths],
        ["Working", (p, l) => l.working, (p) => !p.mixed], ["Spare", (p, l) => l.spare, (p) => !p.mixed], ["Protection", (p, l) => l.protection, (p) => !p.mixed],
        ["Working Gbps", (p, l) => l.workingGbps, (p) => p.mixed], ["Reserved Gbps", (p, l) => l.reservedGbps, (p) => p.mixed],
        ["GSNR dB", (p, l) => l.gsnr ?? "", (p) => p.links.some((l) => l.gsnr)], ["Slots", (p, l) => l.slots, Tables.optics], ["Spectrum", (p, l) => l.band, Tables.optics],
      ],
    },
    {
      kind: "node", title: "Nodes", items: (p) => p.nodes,
      columns: [
        ["Node", (p, n) => n.id], ["IP interfaces", (p, n) => n.interfaces], ["OXC ports", (p, n) => n.ports], ["Transponders", (p, n) => n.transponders],
        ["Regenerators", (p, n) => n.regenerators, Tables.optics], ["Transit Gbps", (p, n) => n.transit],
      ],
    },
    {
      kind: "lightpath", title: "Channels", items: (p) => p.channels, opens: (c) => c.lightpath, when: Tables.optics,
      columns: [
        ["Lightpath", (p, c) => p.lightpaths[c.lightpath].id], ["Path", (p, c) => (c.backup ? "protection" : "route")], ["Rate", (p, c) => p.lightpaths[c.lightpath].rate],
        ["From", (p, c) => p.nodes[c.from].id], ["To", (p, c) => p.nodes[c.to].id], ["km", (p, c) => c.km],
        ["First slot", (p, c) => c.slot], ["Centre THz", (p, c) => c.thz.toFixed(5)], ["Width GHz", (p, c) => widthGHz(c)],
        ["GSNR dB", (p, c) => c.signal?.[0] ?? "", Tables.signal], ["Margin dB", (p, c) => c.signal?.[1] ?? "", Tables.signal],
      ],
    },
  ];

  constructor(select) {
    this.select = select;
    this.chosen = 0;
    byId("lists").replaceChildren(...Tables.kinds.map(({ title }, i) => html("button", { type: "button", click: () => this.show(this.plan, i) }, title)));
    byId("search").addEventListener("input", () => this.draw(Tables.page));
  }

  show(plan, chosen = this.chosen) {
    const offered = Tables.kinds.map(({ when }) => when?.(plan) ?? true);
    offered.forEach((shown, i) => { byId("lists").children[i].hidden = !shown; });
    if (!offered[chosen]) chosen = 0;
    Object.assign(this, { plan, chosen, sorted: null });
    press(byId("lists").children, chosen);
    const { items, columns, opens } = Tables.kinds[chosen], shown = columns.filter(([, , when]) => when?.(plan) ?? true);
    this.header = shown.map(([title]) => title);
    this.rows = items(plan).map((item, index) => ({ index: opens?.(item) ?? index, cells: shown.map(([, cell]) => cell(plan, item, index)) }));
    this.draw(Tables.page);
  }

  sort(column) {
    const direction = this.sorted?.column === column ? -this.sorted.direction : 1, collator = new Intl.Collator(undefined, { numeric: true });
    const compare = (x, y) => (typeof x === "number" ? x - y : collator.compare(x, y));
    this.rows.sort((x, y) => direction * compare(x.cells[column], y.cells[column]));
    this.sorted = { column, direction };
    this.draw(Tables.page);
  }

  draw(limit) {
    const { kind } = Tables.kinds[this.chosen], header = this.header, words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = this.rows.filter((row) => words.every((word) => (row.text ??= row.cells.join(" ").toLowerCase()).includes(word)));
    const align = (column) => (typeof this.rows[0]?.cells[column] === "number" ? "number" : "");
    const open = (row) => { this.select(kind, row.index); byId("map").scrollIntoView({ block: "nearest" }); };
    const arrow = (column) => (this.sorted?.column === column ? (this.sorted.direction > 0 ? " ▲" : " ▼") : "");
    const content = (row, cell, column) => {
      if (header[column] === "Spectrum") return spectrumBar(this.plan, row.index, this.select);
      return typeof cell === "number" ? figure(cell) : cell;
    };
    byId("list").replaceChildren(
      html("thead", {}, html("tr", {}, header.map((title, column) => html("th", { class: align(column), click: () => this.sort(column) }, title + arrow(column))))),
      html("tbody", {}, found.slice(0, limit).map((row) => html("tr", { tabindex: 0, click: () => open(row), keydown: (event) => event.key === "Enter" && open(row) },
        row.cells.map((cell, column) => html("td", { class: align(column) }, content(row, cell, column)))))));
    byId("list-foot").replaceChildren(`${Math.min(limit, found.length)} of ${count(found.length, "row")} `,
      found.length > limit ? html("button", { type: "button", click: () => this.draw(limit * 4) }, "Show more") : "");
  }
}
