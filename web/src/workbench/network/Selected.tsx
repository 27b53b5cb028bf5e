import { positions } from "../../shared/lists";
import { List, Ref } from "../../shared/Panel";
import { count, endsName, figure, linkName, pathName } from "../../shared/words";
import { EditForm, type Editing } from "./EditForm";

export function SelectedSite({ scenario, instance, setPicks, site }: Editing & { site: number }) {
  const { network, demands } = instance;
  const { id, optical_only } = network.nodes[site];
  const here = ({ a, b }: { a: number; b: number }) => a === site || b === site;
  const links = positions(network.links).filter((e) => here(network.links[e]));
  const own = demands.filter(here).sort((x, y) => y.gbps - x.gbps);
  return (
    <>
      <h3>Site {id}</h3>
      <p>{optical_only ? "It has no router." : `${figure(own.reduce((sum, { gbps }) => sum + gbps, 0))} Gbps end here.`}</p>
      <EditForm scenario={scenario} action="Remove the site" removes edit={() => ({ remove_node: id })} />
      <List title="Fibres" items={links}>{(e) => <Ref onClick={() => setPicks({ tool: "select", links: [e] })}>{linkName(network, e)}</Ref>}</List>
      <List title="Demands" items={own}>
        {(demand) => (
          <>
            <Ref onClick={() => setPicks({ tool: "demand", sites: [demand.a, demand.b], class: demand.class })}>{endsName(network, demand.a, demand.b)}</Ref>
            {" "}{figure(demand.gbps)} Gbps {demand.class}
          </>
        )}
      </List>
    </>
  );
}

export function SelectedFibre({ scenario, instance, setPicks, link }: Editing & { link: number }) {
  const { network, installed } = instance;
  const { a, b, id, km, rent, gsnr } = network.links[link];
  const facts = [km ? `${figure(km)} km` : "No length is known", rent && `for rent at ${figure(rent)}`, gsnr && `GSNR ${figure(gsnr)} dB`];
  return (
    <>
      <h3>Fibre {linkName(network, link)}</h3>
      <p>{facts.filter(Boolean).join(", ")}.</p>
      <EditForm scenario={scenario} action="Remove the fibre" removes edit={() => ({ remove_link: { a: network.nodes[a].id, b: network.nodes[b].id, id } })} />
      <List title="Risk groups" items={positions(network.groups).filter((k) => network.groups[k].links.includes(link))}>
        {(group) => <Ref onClick={() => setPicks({ tool: "group", group, links: network.groups[group].links })}>{network.groups[group].id}</Ref>}
      </List>
      <List title="Installed over it" items={positions(installed).filter((k) => installed[k].route_links.includes(link))}>
        {(k) => <Ref onClick={() => setPicks({ tool: "select", lightpaths: [k] })}>{installed[k].id}</Ref>}
      </List>
    </>
  );
}

export function SelectedLightpaths({ scenario, instance, lightpaths }: Editing & { lightpaths: number[] }) {
  return (
    <>
      <h3>{count(lightpaths.length, "installed lightpath")}</h3>
      {lightpaths.map((k) => instance.installed[k]).map(({ id, route, rate }) => (
        <EditForm key={id} scenario={scenario} action="It is not installed" removes edit={() => ({ uninstall: [id] })}>
          <p><b>{id}</b> {rate && `(${rate}) `}{pathName(instance.network, route)}</p>
        </EditForm>
      ))}
    </>
  );
}
