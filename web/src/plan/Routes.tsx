// What the panel and the map show of an LSP and of lightpaths.
import type { Highlight } from "../map/scene";
import { List } from "../shared/Panel";
import { endsName, figure, pathName } from "../shared/words";
import { type Inspecting, LightpathItem, LSPItem } from "./items";
import type { Plan } from "./plan";
import { describeChannel } from "./Spectrum";

export function highlightLSP(plan: Plan, index: number): Highlight {
  const lsp = plan.data.lsps[index];
  return {
    marked: [lsp.a, lsp.b, ...plan.routers(lsp, lsp.working), ...plan.routers(lsp, lsp.protection)],
    regenerators: [...new Set([...lsp.working, ...lsp.protection].flatMap((k) => plan.regenerators(k)))],
    layers: [
      { style: "working", width: 6, label: "working route", links: plan.routeLinks(lsp.working) },
      { style: "spare", width: 3.5, label: "protection route", links: plan.routeLinks(lsp.protection) },
      { style: "switched", width: 4.5, label: "protection lightpaths", links: plan.backupLinks(lsp.working) },
    ],
  };
}

export function LSPDetails({ index, ...inspecting }: Inspecting & { index: number }) {
  const { plan } = inspecting;
  const lsp = plan.data.lsps[index];
  const routers = (chain: number[]) => pathName(plan.network, plan.routers(lsp, chain));
  const item = (k: number) => <LightpathItem {...inspecting} index={k} />;
  return (
    <>
      <h3>LSP {lsp.id}</h3>
      <p>{endsName(plan.network, lsp.a, lsp.b)}, {figure(lsp.gbps)} Gbps, <b class={lsp.status === "protected" ? "" : "bad"}>{lsp.status}</b></p>
      {lsp.class && <p>Class {lsp.class}</p>}
      {lsp.delay && <p id="delay">Delay {figure(lsp.delay[0])} ms, at worst {figure(lsp.delay[1])} after a failure. The shortest path has {figure(lsp.delay[2])}.</p>}
      {lsp.down && <p id="down">Down {[...new Set(lsp.down.map(figure))].join(" to ")} minutes a year.</p>}
      {lsp.working.length > 0 && <p>Working routers: {routers(lsp.working)}</p>}
      {lsp.protection.length > 0 && <p>Protection routers: {routers(lsp.protection)}</p>}
      <List title="Working lightpaths" name="working" items={lsp.working}>{item}</List>
      <List title={plan.mixed ? "Reserved on" : "Spare lightpaths"} name="protection" items={lsp.protection}>{item}</List>
    </>
  );
}

export function highlightLightpaths(plan: Plan, lightpaths: number[]): Highlight {
  const { role } = plan.data.lightpaths[lightpaths[0]];
  return {
    marked: plan.ends(lightpaths[0]),
    regenerators: [...new Set(lightpaths.flatMap((k) => plan.regenerators(k)))],
    layers: [
      { style: role, width: role === "spare" ? 3.5 : 6, label: `${role} lightpath`, links: plan.routeLinks(lightpaths) },
      { style: "switched", width: 4.5, label: "protection lightpath", links: plan.backupLinks(lightpaths) },
    ],
  };
}

export function BundleDetails({ lightpaths, ...inspecting }: Inspecting & { lightpaths: number[] }) {
  const { plan } = inspecting;
  return (
    <>
      <h3>{endsName(plan.network, ...plan.ends(lightpaths[0]))}</h3>
      <List title="Lightpaths" items={lightpaths}>{(k) => <LightpathItem {...inspecting} index={k} />}</List>
    </>
  );
}

export function LightpathDetails({ index, ...inspecting }: Inspecting & { index: number }) {
  const { plan } = inspecting;
  const { id, role, installed, load, reserved, capacity, rate, route, backup, channels } = plan.data.lightpaths[index];
  return (
    <>
      <h3>Lightpath {id}</h3>
      <p>Role {role}{installed && ", installed"}, carrying {figure(load)} of {figure(capacity)} Gbps{rate && ` at rate ${rate}`}</p>
      {plan.mixed && <p id="reserved">{figure(load - reserved)} Gbps are working, and {figure(reserved)} are reserved for protection.</p>}
      <p>Route: {pathName(plan.network, route)}</p>
      {backup && <p>Protection lightpath: {pathName(plan.network, backup)}</p>}
      <List title="Channels" name="channels" items={channels}>
        {(channel) => `${channel.backup ? "Protection" : "Route"} to ${plan.network.nodes[channel.to].id}: ${channel.km} km, ${describeChannel(channel)}`}
      </List>
      <List title="LSPs" name="clients" items={plan.clients[index]}>{(i) => <LSPItem {...inspecting} index={i} />}</List>
    </>
  );
}
