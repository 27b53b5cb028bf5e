// NetworkMap draws the fibres, the logical layer and whatever is selected, with pan and zoom.
class NetworkMap {
  static width = 900;
  static height = 600;
  static shades = ["#b8c2cc", "#99a6b3", "#7a8999", "#526274", "#273646"];
  static mostArcs = 400;

  static diamond(x, y, r) { return `M${x - r} ${y}L${x} ${y - r}L${x + r} ${y}L${x} ${y + r}Z`; }

  constructor(select) {
    this.select = select;
    this.root = byId("map");
    this.view = { x: 0, y: 0, zoom: 1 };
    this.listen();
  }

  show(plan) {
    this.plan = plan;
    const span = [0, 1].map((axis) => Math.max(1e-6, ...plan.nodes.map((node) => node.at[axis])));
    const scale = Math.min((NetworkMap.width - 150) / span[0], (NetworkMap.height - 60) / span[1]);
    const centre = [NetworkMap.width / 2, NetworkMap.height / 2];
    this.at = plan.nodes.map((node) => [0, 1].map((axis) => centre[axis] + scale * (node.at[axis] - span[axis] / 2)));
    this.weight = Math.min(1, Math.max(0.4, Math.sqrt(50 / plan.nodes.length)));
    this.busiestFirst = plan.nodes.map((_, v) => v).sort((u, v) => plan.nodes[v].interfaces - plan.nodes[u].interfaces);
    this.most = plan.links.reduce((most, link) => Math.max(most, link.wavelengths), 1);

    this.lines = this.layLinks();
    const fibres = plan.links.map((link, e) => svg("path", { d: this.lines[e], ...this.fibreStyle(link.wavelengths) }));
    const hits = plan.links.map((link, e) => svg("path", { class: "hit", "data-link": e, d: this.lines[e], click: () => this.pick("link", e) },
      svg("title", {}, `${plan.linkName(e)}: ${count(link.wavelengths, "wavelength")}`)));
    this.circles = plan.nodes.map((node, v) => svg("circle", { class: "node", "data-node": v, cx: this.at[v][0], cy: this.at[v][1], click: () => this.pick("node", v) },
      svg("title", {}, `${node.id}: ${node.site ? "optical only" : count(node.interfaces, "interface")}`, node.regenerators > 0 && ", " + count(node.regenerators, "regenerator"))));
    this.regenerators = svg("g", { class: "regenerators" });
    this.logical = svg("g", { class: "logical" });
    this.overlay = svg("g", { class: "overlay" });
    this.labels = svg("g");
    this.world = svg("g", {}, svg("g", { class: "fibres" }, fibres), this.logical, hits, this.overlay, this.circles);
    this.root.replaceChildren(this.world, this.regenerators, this.labels);
    this.drawLogical();
  }

  fibreStyle(wavelengths) {
    if (wavelengths === 0) return { stroke: NetworkMap.shades[0], "stroke-width": 1, "stroke-dasharray": "2 4" };
    const band = Math.ceil((5 * wavelengths) / this.most) - 1;
    return { stroke: NetworkMap.shades[band], "stroke-width": Math.max(1.2 + 0.6 * band, (2 + 1.5 * band) * this.weight) };
  }

  // layLinks returns the outline of each link. Parallel ones bow apart.
  layLinks() {
    const pairs = new Map(), lines = [], point = (at) => at.map((x) => x.toFixed(1)).join(" ");
    this.plan.links.forEach(({ a, b }, e) => {
      const key = [a, b].sort().join();
      pairs.set(key, [...(pairs.get(key) ?? []), e]);
    });
    for (const links of pairs.values()) {
      const { a, b } = this.plan.links[links[0]], [from, to] = [this.at[a], this.at[b]];
      const [dx, dy] = [to[0] - from[0], to[1] - from[1]], gap = Math.min(0.5, 30 / Math.max(1, Math.hypot(dx, dy)));
      links.forEach((e, i) => {
        const bend = gap * (i - (links.length - 1) / 2), middle = [from[0] + dx / 2 + bend * dy, from[1] + dy / 2 - bend * dx];
        lines[e] = `M${point(from)}${bend ? `Q${point(middle)} ` : "L"}${point(to)}`;
      });
    }
    return lines;
  }

  // drawLogical draws an arc for each pair of routers with lightpaths; in a large plan, for the busiest pairs.
  drawLogical() {
    const bundles = new Map();
    this.plan.lightpaths.forEach((lightpath, k) => {
      if (!byId("layer-" + lightpath.role).checked) return;
      const [a, b] = [lightpath.route[0], lightpath.route.at(-1)].sort((u, v) => u - v), key = `${lightpath.role} ${a} ${b}`;
      if (!bundles.has(key)) bundles.set(key, { a, b, role: lightpath.role, members: [] });
      bundles.get(key).members.push(k);
    });
    const shown = [...bundles.values()].sort((x, y) => y.members.length - x.members.length).slice(0, NetworkMap.mostArcs);
    this.omitted = bundles.size - shown.length;
    this.logical.replaceChildren(...shown.map(({ a, b, role, members }) => {
      const [[x1, y1], [x2, y2]] = [this.at[a], this.at[b]], bend = role === "spare" ? -0.2 : 0.2;
      return svg("path", {
        class: "arc " + role, "stroke-width": (0.7 + 0.8 * Math.sqrt(members.length)) * this.weight,
        d: `M${x1} ${y1}Q${(x1 + x2) / 2 + bend * (y2 - y1)} ${(y1 + y2) / 2 - bend * (x2 - x1)} ${x2} ${y2}`,
        click: () => (members.length === 1 ? this.pick("lightpath", members[0]) : this.pick("bundle", members)),
      }, svg("title", {}, `${this.plan.ends(a, b)}: ${count(members.length, role + " lightpath")}`));
    }));
  }

  // highlight shows layers of routes, each {style, label, routes} with routes of links, and marks nodes. With no layers it marks all regenerators.
  highlight({ layers = [], marked = [], broken = [], regenerators = [] }) {
    this.regenerating = layers.length ? [...new Set(regenerators)] : [...this.plan.nodes.keys()].filter((v) => this.plan.nodes[v].regenerators > 0);
    this.root.classList.toggle("focused", layers.length > 0);
    this.marked = [...broken, ...marked];
    this.circles.forEach((circle, v) => circle.setAttribute("class", "node" + (this.plan.nodes[v].site ? " site" : "") + (broken.includes(v) ? " broken" : marked.includes(v) ? " marked" : "")));
    const widths = { working: 6, mixed: 6, spare: 3.5, switched: 4.5, failed: 8 };
    this.overlay.replaceChildren(...layers.map(({ style, routes }) => {
      const links = [...new Set(routes.flat())]; // each fibre once, so that dashes stay dashes
      return svg("path", { class: style, d: links.map((e) => this.lines[e]).join(""), "stroke-width": widths[style] * Math.max(0.7, this.weight) });
    }));
    this.drawLegend(layers.filter((layer) => layer.routes.length));
    this.place();
  }

  drawLegend(layers) {
    const item = (attributes, label) => html("span", {}, svg("svg", {}, svg("path", { d: "M2 5H24", "stroke-width": 3, ...attributes })), label);
    const bands = NetworkMap.shades.map((_, band) => [Math.floor((band * this.most) / 5) + 1, Math.floor(((band + 1) * this.most) / 5)]).filter(([low, high]) => low <= high);
    byId("legend").replaceChildren(...(layers.length ? layers.map(({ style, label }) => item({ class: style }, label)) : [
      html("span", {}, "Wavelengths per fibre:"),
      ...bands.map(([low, high]) => item(this.fibreStyle(high), low === high ? `${low}` : `${low}–${high}`)),
      ...this.plan.roles.filter((role) => byId("layer-" + role).checked).map((role) => item({ class: role, "stroke-width": 1.5 }, role + " lightpaths")),
      html("span", {}, this.omitted > 0 && `(the ${NetworkMap.mostArcs} busiest pairs)`),
    ]));
    if (this.regenerating.length) byId("legend").append(item({ class: "regenerator", d: NetworkMap.diamond(13, 5, 4), "stroke-width": 1.5 }, "regenerators"));
    if (this.plan.nodes.some((node) => node.site)) byId("legend").append(html("span", {}, "A grey node has no router."));
  }

  // place applies the view, and labels as many nodes as fit, the busiest first.
  place() {
    const { x, y, zoom } = this.view, radius = Math.min(6.5, 6.5 * this.weight * Math.sqrt(zoom)), taken = [], labels = [];
    this.regenerators.replaceChildren(...this.regenerating.map((v) =>
      svg("path", { class: "regenerator", d: NetworkMap.diamond(x + zoom * this.at[v][0], y + zoom * this.at[v][1], 1.5 * radius + 3) })));
    this.world.setAttribute("transform", `translate(${x} ${y}) scale(${zoom})`);
    for (const circle of this.circles) circle.setAttribute("r", radius / zoom);
    const gap = this.plan.nodes.length > 150 ? 18 : 1, dots = gap > 1 ? [] : this.at.map((at) => [x + zoom * at[0], y + zoom * at[1]]);
    for (const v of new Set([...this.marked, ...this.busiestFirst])) {
      const px = x + zoom * this.at[v][0], py = y + zoom * this.at[v][1], name = this.plan.nodes[v].id.slice(0, 24), width = 7 * name.length;
      if (px < 0 || py < 0 || px > NetworkMap.width || py > NetworkMap.height) continue;
      const spots = [[px + radius + 3, py - 5], [px - radius - 3 - width, py - 5], [px + radius + 3, py + 14], [px - width / 2, py + radius + 13]];
      const spot = spots.find(([left, base]) => !taken.some((box) => left < box[2] + gap && left + width > box[0] - gap && Math.abs(base - box[1]) < 13 + gap) &&
        (this.marked.includes(v) || !dots.some(([dx, dy]) => dx > left - 2 && dx < left + width + 2 && dy > base - 13 && dy < base + 3)));
      if (!spot) continue;
      taken.push([spot[0], spot[1], spot[0] + width]);
      labels.push(svg("text", spot === spots[1] ? { x: spot[0] + width, y: spot[1], "text-anchor": "end" } : { x: spot[0], y: spot[1] }, name));
    }
    this.labels.replaceChildren(...labels);
  }

  zoom(factor, x = NetworkMap.width / 2, y = NetworkMap.height / 2) {
    const view = this.view, zoom = Math.min(80, Math.max(0.5, view.zoom * factor));
    this.view = { x: x - ((x - view.x) * zoom) / view.zoom, y: y - ((y - view.y) * zoom) / view.zoom, zoom };
    this.place();
  }

  pick(kind, index) { if (!this.dragged) this.select(kind, index); }

  listen() {
    const local = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(this.root.getScreenCTM().inverse());
    let grip = null;
    this.root.addEventListener("pointerdown", (event) => { grip = { from: local(event), view: this.view }; });
    window.addEventListener("pointerup", () => { grip = null; setTimeout(() => { this.dragged = false; }); });
    window.addEventListener("pointermove", (event) => {
      if (!grip) return;
      const to = local(event), dx = to.x - grip.from.x, dy = to.y - grip.from.y;
      this.dragged ||= Math.hypot(dx, dy) > 4;
      if (!this.dragged) return;
      this.view = { ...grip.view, x: grip.view.x + dx, y: grip.view.y + dy };
      this.place();
    });
    this.root.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, local(event).x, local(event).y);
    }, { passive: false });
    this.root.addEventListener("click", (event) => { if (event.target === this.root) this.pick("nothing"); });
    byId("zoom-in").onclick = () => this.zoom(1.5);
    byId("zoom-out").onclick = () => this.zoom(1 / 1.5);
    byId("zoom-fit").onclick = () => { this.view = { x: 0, y: 0, zoom: 1 }; this.place(); };
  }
}
