// The form of each tool.
import type { FunctionComponent } from "preact";

import { pairKey, toggled } from "../../shared/lists";
import { List, Ref } from "../../shared/Panel";
import { count, figure, linkName } from "../../shared/words";
import { Field, type Option, Options, Select } from "../fields";
import { EditForm, type Editing, Ends, type Entries, NumberEntry, SiteList, siteNames } from "./EditForm";
import type { Tool } from "./picks";

function AddSite({ scenario, instance, picks }: Editing) {
  const { frame } = instance.network;
  const { at } = picks;
  const degrees = (x: number) => Math.round(x * 1e3) / 1e3;
  const edit = ({ text, number }: Entries) => ({ add_node: { id: text("id"), lon: number("lon"), lat: number("lat"), optical_only: text("optical") !== "" } });
  return (
    <EditForm scenario={scenario} action="Add the site" edit={edit}>
      <p class="muted">{frame ? "Click its place on the map, or type it." : "This network has no coordinates, so the map will place it."}</p>
      <Field label="Name of the site"><input type="text" name="id" required autocomplete="off" /></Field>
      {frame && <NumberEntry label="Longitude" name="lon" blank="unknown" value={at && degrees(frame.west + at[0] * frame.width)} />}
      {frame && <NumberEntry label="Latitude" name="lat" blank="unknown" value={at && degrees(frame.north - at[1] * frame.height)} />}
      <label><input type="checkbox" name="optical" /> It has no router</label>
    </EditForm>
  );
}

function AddFibre(editing: Editing) {
  const ends = siteNames(editing);
  const edit = ({ number }: Entries) => ({ add_link: { a: ends[0], b: ends[1], km: number("km"), rent: number("rent") } });
  return (
    <EditForm scenario={editing.scenario} action="Add the fibre" ready={ends.length === 2} edit={edit}>
      <Ends {...editing} />
      <NumberEntry label="Length, km" name="km" least={0} blank="from the coordinates" />
      <NumberEntry label="Rent, paid only if a plan uses it" name="rent" least={0} blank="none: it is ours" />
    </EditForm>
  );
}

function SetDemand(editing: Editing) {
  const { scenario, instance, picks, setPicks } = editing;
  const { sites = [], class: chosen = "" } = picks;
  const ends = siteNames(editing);
  const pair = ends.length === 2 ? pairKey(sites[0], sites[1]) : undefined;
  const now = instance.demands.find((demand) => pairKey(demand.a, demand.b) === pair && (demand.class ?? "") === chosen);
  const classes = instance.classes?.map((id): Option => [id, id]);
  return (
    <EditForm scenario={scenario} action="Set the demand" ready={Boolean(pair)} edit={({ number }) => ({ set_demand: { a: ends[0], b: ends[1], class: chosen, gbps: number("gbps") } })}>
      <Ends {...editing} />
      {classes && <Select label="Class" value={chosen} options={[["", "none"], ...classes]} onChange={(id) => setPicks({ ...picks, class: id })} />}
      {pair && <p class="muted">{now ? `It has ${figure(now.gbps)} Gbps, in ${count(now.lsps, "LSP")}.` : "It has no traffic."}</p>}
      <NumberEntry label="Gbps; 0 removes it" name="gbps" least={0} value={now && Number(now.gbps.toFixed(9))} />
    </EditForm>
  );
}

function ScaleTraffic({ scenario }: Editing) {
  return (
    <EditForm scenario={scenario} action="Scale every demand" edit={({ number }) => ({ scale_traffic: number("factor") ?? 1 })}>
      <NumberEntry label="Factor; 1.2 is 20% more" name="factor" least={0} value={1.2} />
    </EditForm>
  );
}

function DrawGroup({ scenario, instance, picks, setPicks }: Editing) {
  const { network } = instance;
  const { links = [] } = picks;
  const earlier = picks.group === undefined ? undefined : network.groups[picks.group].id;
  const members = links.map((e) => network.links[e]);
  const edit = ({ text }: Entries) => ({
    set_risk_group: {
      id: text("id"),
      links: members.filter(({ id }) => !id).map(({ a, b }): [string, string] => [network.nodes[a].id, network.nodes[b].id]),
      link_ids: members.flatMap(({ id }) => id ?? []),
    },
  });
  return (
    <>
      <EditForm scenario={scenario} action="Save the risk group" ready={links.length > 0} edit={edit}>
        <p class="muted">Click the fibres that fail together, such as those in one duct.</p>
        <Field label="Name of the group"><input key={earlier} type="text" name="id" required autocomplete="off" defaultValue={earlier} readOnly={Boolean(earlier)} /></Field>
        <List title="Fibres" name="members" items={links}>
          {(e) => <>{linkName(network, e)} <Ref onClick={() => setPicks({ ...picks, links: toggled(links, e) })}>leave out</Ref></>}
        </List>
      </EditForm>
      {earlier && <EditForm scenario={scenario} action="Remove the risk group" removes edit={() => ({ set_risk_group: { id: earlier } })} />}
    </>
  );
}

function Install(editing: Editing) {
  const { scenario, instance, picks, setPicks } = editing;
  const { sites = [] } = picks;
  const route = siteNames(editing);
  const edit = ({ text, number }: Entries) => ({
    install: Array.from({ length: number("count") ?? 1 }, () => ({ route, rate: text("rate"), metric: number("metric") })),
  });
  const toggle = (site: number) => setPicks({ ...picks, sites: toggled(sites, site) });
  const stop = (i: number) => (
    <SiteList key={i} label={i === 0 ? "From" : "Then"} instance={instance} site={sites.at(i)} onChange={(site) => setPicks({ ...picks, sites: sites.toSpliced(i, 1, site) })} />
  );
  return (
    <EditForm scenario={scenario} action="Mark as installed" ready={route.length > 1} edit={edit}>
      <p class="muted">Click every site along a lightpath that is in service, or only its two ends for the shortest route.</p>
      {[...sites, undefined].map((_, i) => stop(i))}
      {sites.length > 0 && <Ref onClick={() => toggle(sites[sites.length - 1])}>Take back the last site</Ref>}
      {instance.rates && <Field label="Rate"><select name="rate"><Options options={instance.rates.map((id): Option => [id, id])} /></select></Field>}
      <Field label="How many"><input type="number" name="count" min={1} max={1000} defaultValue={1} required /></Field>
      <NumberEntry label="IGP metric" name="metric" least={0} blank="1" />
    </EditForm>
  );
}

export const tools: { tool: Tool; title: string; Form: FunctionComponent<Editing> }[] = [
  { tool: "site", title: "Add a site", Form: AddSite },
  { tool: "fibre", title: "Add a fibre", Form: AddFibre },
  { tool: "demand", title: "Change a demand", Form: SetDemand },
  { tool: "scale", title: "Scale the traffic", Form: ScaleTraffic },
  { tool: "group", title: "Draw a risk group", Form: DrawGroup },
  { tool: "install", title: "Mark installed", Form: Install },
];
