// spectrumBar draws a link's band, with a lane for each kind of path, since some of them may share slots.
function spectrumBar(plan, e, select) {
  const lanes = plan.mixed ? plan.roles : [...plan.roles, "switched"], height = 8;
  return svg("svg", { class: "spectrum", viewBox: `0 0 ${plan.band} ${lanes.length * height}`, preserveAspectRatio: "none", role: "img", "aria-label": "Spectrum of " + plan.linkName(e) },
    plan.links[e].channels.map(({ lightpath, backup, slot, slots }) => {
      const { id, role, rate } = plan.lightpaths[lightpath], style = backup ? "switched" : role;
      const click = (event) => { event.stopPropagation(); select("lightpath", lightpath); };
      return svg("rect", { class: "slots-" + style, x: slot, width: slots, y: lanes.indexOf(style) * height, height, click },
        svg("title", {}, `${backup ? "Protection lightpath of " : ""}${id} (${rate}): slots ${slot} to ${slot + slots - 1}`));
    }));
}

function spectrumPanel(plan, e, select) {
  const { slots, band } = plan.links[e];
  return html("div", { id: "spectrum" }, html("h4", {}, "Spectrum"), spectrumBar(plan, e, select),
    html("small", {}, `${slots} of ${count(plan.band, "slot")} in use` + (band ? `, the highest is ${band - 1}` : "") + (plan.mixed ? "." : ". From the top: working, spare and protection lightpaths.")));
}
