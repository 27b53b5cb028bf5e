// Tables lists LSPs, lightpaths, links or nodes, searchable and sortable, a page at a time.
class Tables {
  static page = 100;

  static kinds = [
    {
      kind: "lsp", title: "LSPs", items: (p) => p.lsps, header: ["LSP", "From", "To", "Gbps", "Status", "Working routers", "Protection routers"],
      cells: (p, l) => [l.id, p.nodes[l.a].id, p.nodes[l.b].id, l.gbps, l.status, p.path(p.routers(l, l.working)), p.path(p.routers(l, l.protection))],
    },
    {
      kind: "lightpath", title: "Lightpaths", items: (p) => p.lightpaths, header: ["Lightpath", "Role", "Fill %", "LSPs", "Route", "Protection lightpath"],
      cells: (p, l) => [l.id, l.role, (100 * l.load) / p.capacity, l.riders.length, p.path(l.route), p.path(l.backup ?? [])],
    },
    {
      kind: "link", title: "Links", items: (p) => p.links, header: ["Link", "km", "Wavelengths", "Working", "Spare", "Protection"],
      cells: (p, l) => [p.ends(l.a, l.b), l.km, l.wavelengths, l.working, l.spare, l.protection],
    },
    {
      kind: "node", title: "Nodes", items: (p) => p.nodes, header: ["Node", "IP interfaces", "OXC ports", "Transponders", "Transit Gbps"],
      cells: (p, n) => [n.id, n.interfaces, n.ports, n.transponders, n.transit],
    },
  ];

  constructor(select) {
    this.select = select;
    this.chosen = 0;
    byId("lists").replaceChildren(...Tables.kinds.map(({ title }, i) => html("button", { type: "button", click: () => this.show(this.plan, i) }, title)));
    byId("search").addEventListener("input", () => this.draw(Tables.page));
  }

  show(plan, chosen = this.chosen) {
    Object.assign(this, { plan, chosen, sorted: null });
    press(byId("lists").children, chosen);
    const { items, cells } = Tables.kinds[chosen];
    this.rows = items(plan).map((item, index) => ({ index, cells: cells(plan, item) }));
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
    const { kind, header } = Tables.kinds[this.chosen], words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = this.rows.filter((row) => words.every((word) => (row.text ??= row.cells.join(" ").toLowerCase()).includes(word)));
    const align = (column) => (typeof this.rows[0]?.cells[column] === "number" ? "number" : "");
    const open = (row) => { this.select(kind, row.index); byId("map").scrollIntoView({ block: "nearest" }); };
    const arrow = (column) => (this.sorted?.column === column ? (this.sorted.direction > 0 ? " ▲" : " ▼") : "");
    byId("list").replaceChildren(
      html("thead", {}, html("tr", {}, header.map((title, column) => html("th", { class: align(column), click: () => this.sort(column) }, title + arrow(column))))),
      html("tbody", {}, found.slice(0, limit).map((row) => html("tr", { tabindex: 0, click: () => open(row), keydown: (event) => event.key === "Enter" && open(row) },
        row.cells.map((cell, column) => html("td", { class: align(column) }, typeof cell === "number" ? figure(cell) : cell))))));
    byId("list-foot").replaceChildren(`${Math.min(limit, found.length)} of ${count(found.length, "row")} `,
      found.length > limit ? html("button", { type: "button", click: () => this.draw(limit * 4) }, "Show more") : "");
  }
}
