const plans = JSON.parse(byId("data").textContent).map((data) => new Plan(data));
const map = new NetworkMap(select);
const tables = new Tables(select);

function select(kind, index) {
  const view = new Inspector(map.plan, select)[kind](index);
  const close = kind !== "nothing" && html("button", { type: "button", class: "clear", "aria-label": "Clear the selection", click: () => select("nothing") }, "×");
  byId("inspector").replaceChildren(html("div", {}, close, view.text));
  byId("inspector").scrollTop = 0;
  map.highlight(view);
}

function showPlan(chosen) {
  for (const element of document.querySelectorAll("[data-plan]")) element.hidden = Number(element.dataset.plan) !== chosen;
  press(document.querySelectorAll("#plans button"), chosen);
  for (const role of Plan.roles) byId("layer-" + role).parentElement.hidden = !plans[chosen].roles.includes(role);
  map.show(plans[chosen]);
  tables.show(plans[chosen]);
  select("nothing");
}

document.querySelectorAll("#plans button").forEach((button, i) => button.addEventListener("click", () => showPlan(i)));
document.addEventListener("keydown", (event) => event.key === "Escape" && select("nothing"));
for (const role of Plan.roles) byId("layer-" + role).addEventListener("change", () => { map.drawLogical(); select("nothing"); });
byId("layer-working").checked = byId("layer-mixed").checked = plans[0].nodes.length <= 30; // on a larger map the arcs hide the fibres
showPlan(0);
