const widthGHz = (channel) => 12.5 * channel.slots;

// describeChannel gives its place in the spectrum, and its signal quality if its rate needs one.
function describeChannel(channel) {
  const { slot, slots, thz, signal } = channel;
  return `slots ${slot} to ${slot + slots - 1}, ${thz} THz, ${widthGHz(channel)} GHz wide` + (signal ? `; GSNR ${signal[0]} dB, margin ${signal[1]} dB` : "");
}

// spectrumBar draws a link's band, with a lane for each kind of path, since some of them may share slots.
function spectrumBar(plan, e, select) {
  const lanes = plan.mixed ? plan.roles : [...plan.roles, "switched"], height = 8;
  return svg("svg", { class: "spectrum", viewBox: `0 0 ${plan.band} ${lanes.length * height}`, preserveAspectRatio: "none", role: "img", "aria-label": "Spectrum of " + plan.linkName(e) },
    (plan.links[e].reserved ?? []).map(([first, last]) =>
      svg("rect", { class: "slots-reserved", x: first, width: last + 1 - first, y: 0, height: lanes.length * height }, svg("title", {}, `Reserved: slots ${first} to ${last}`))),
    plan.links[e].channels.map((channel) => {
      const { lightpath, backup, slot, slots } = channel;
      const { id, role, rate } = plan.lightpaths[lightpath], style = backup ? "switched" : role;
      const click = (event) => { event.stopPropagation(); select("lightpath", lightpath); };
      return svg("rect", { class: "slots-" + style, x: slot, width: slots, y: lanes.indexOf(style) * height, height, click },
        svg("title", {}, `${backup ? "Protection lightpath of " : ""}${id} (${rate}): ${describeChannel(channel)}`));
    }));
}

function spectrumPanel(plan, e, select) {
  const { slots, band } = plan.links[e];
  return html("div", { id: "spectrum" }, html("h4", {}, "Spectrum"), spectrumBar(plan, e, select),
    html("small", {}, `${slots} of ${count(plan.band, "slot")} in use` + (band ? `, the highest is ${band - 1}` : "") + (plan.mixed ? "." : ". From the top: working, spare and protection lightpaths.")));
}
