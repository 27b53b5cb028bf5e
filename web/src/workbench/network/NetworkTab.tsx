import { useCallback, useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";

import { NetworkMap } from "../../map/NetworkMap";
import type { Target } from "../../map/scene";
import type { Point } from "../../shared/data";
import { useKept } from "../../shared/kept";
import { List, Panel } from "../../shared/Panel";
import { Tables } from "../../shared/Tables";
import { capital } from "../../shared/words";
import { api } from "../api/calls";
import { useServer } from "../api/server";
import type { Instance, Opened, Scenario } from "../api/types";
import { fileRoles } from "../files/FilesTab";
import { to } from "../route";
import { Notes } from "../summary";
import type { Editing } from "./EditForm";
import { instanceListings } from "./listings";
import { highlightPicks, type Picks, pickTarget } from "./picks";
import { instanceScene } from "./scene";
import { SelectedFibre, SelectedLightpaths, SelectedSite } from "./Selected";
import { tools } from "./tools";

/** The network as it is read, and the tools that edit it. */
export function NetworkTab({ scenario, opened, instance }: { scenario: Scenario; opened: Opened; instance: Instance }) {
  const keep = `${scenario.id} network`;
  const { revision } = opened;
  const [kept, setKept] = useKept<{ revision: string; picks: Picks }>(`${keep} picks`, { revision, picks: { tool: "select" } });
  const picks = useMemo(() => (kept.revision === revision ? kept.picks : { tool: kept.picks.tool }), [kept, revision]);
  const setPicks = useCallback((next: Picks) => setKept({ revision, picks: next }), [setKept, revision]);
  const [withInstalled, setWithInstalled] = useKept(`${keep} installed`, instance.network.nodes.length <= 100);

  const scene = useMemo(() => instanceScene(instance, withInstalled), [instance, withInstalled]);
  const highlight = useMemo(() => highlightPicks(instance, picks), [instance, picks]);
  const pick = useCallback((target: Target) => setPicks(pickTarget(picks, target, scene.members)), [setPicks, picks, scene]);
  const listings = useMemo(() => instanceListings(instance, setPicks, pick), [instance, setPicks, pick]);
  const clear = () => setPicks({ tool: "select" });
  const onGround = (at: Point) => {
    if (picks.tool === "select") clear();
    if (picks.tool === "site" && instance.network.frame) setPicks({ tool: "site", at });
  };

  // The keyboard goes on in a tool's form, when it opens and after each edit.
  const panel = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (picks.tool !== "select") panel.current?.querySelector<HTMLElement>("input, select")?.focus({ preventScroll: true });
  }, [picks.tool, revision]);

  const details = detailsOf({ scenario: scenario.id, instance, picks, setPicks });
  return (
    <>
      <section class="toolbar tools" role="toolbar" aria-label="Edit the network">
        {tools.map(({ tool, title }) => (
          <button key={tool} type="button" aria-pressed={tool === picks.tool} onClick={() => setPicks({ tool: tool === picks.tool ? "select" : tool })}>{title}</button>
        ))}
        <span class="grow" />
        <Undo scenario={scenario} />
      </section>
      <section class="explorer">
        <NetworkMap scene={scene} highlight={highlight} onPick={pick} onGround={onGround} keep={`${keep} view`}>
          {instance.installed.length > 0 && <label><input type="checkbox" checked={withInstalled} onChange={() => setWithInstalled(!withInstalled)} /> Installed</label>}
        </NetworkMap>
        <Panel onClear={details && clear}>
          <div key={revision} ref={panel}>{details ?? <Overview scenario={scenario} opened={opened} />}</div>
        </Panel>
      </section>
      <Tables listings={listings} keep={keep} />
    </>
  );
}

function detailsOf(editing: Editing) {
  const { tool, sites, links, lightpaths } = editing.picks;
  const chosen = tools.find((other) => other.tool === tool);
  if (chosen) return <><h3>{chosen.title}</h3><chosen.Form {...editing} /></>;
  if (sites) return <SelectedSite {...editing} site={sites[0]} />;
  if (links) return <SelectedFibre {...editing} link={links[0]} />;
  return lightpaths && <SelectedLightpaths {...editing} lightpaths={lightpaths} />;
}

function Overview({ scenario, opened }: { scenario: Scenario; opened: Opened }) {
  return (
    <>
      <h3>The network</h3>
      {opened.instance?.demands.length === 0 && (
        <p class="bad">It has no traffic yet. Under <a href={to.scenario(scenario.id, "files")}>Files</a>, add a file of demands, or make some up.</p>
      )}
      <p class="muted">Click a site or a fibre to see it or to remove it. Your files stay as they are. When the network is right, press Solve.</p>
      <List title="Files" items={scenario.files}>
        {({ name, role }) => <><a href={to.scenario(scenario.id, "files")}>{name}</a>: {fileRoles.find(([value]) => value === role)?.[1]}</>}
      </List>
      <Notes notes={opened.notes} />
      <List title="Edits, the latest first" name="edits" items={scenario.edits.toReversed()}>{capital}</List>
    </>
  );
}

function Undo({ scenario }: { scenario: Scenario }) {
  const { act } = useServer();
  const last = scenario.edits.at(-1);
  const next = scenario.undone.at(-1);
  const undo = () => void act(api.undo(scenario.id));
  const redo = () => void act(api.redo(scenario.id));
  useEffect(() => {
    const listen = (event: KeyboardEvent) => {
      const key = event.key.toLowerCase();
      const typing = event.target instanceof HTMLInputElement && event.target.value !== event.target.defaultValue;
      if (!(event.ctrlKey || event.metaKey) || typing) return;
      if (key === "z" && !event.shiftKey && last) undo();
      else if ((key === "y" || (key === "z" && event.shiftKey)) && next) redo();
      else return;
      event.preventDefault();
    };
    document.addEventListener("keydown", listen);
    return () => document.removeEventListener("keydown", listen);
  });
  return (
    <>
      <small class="last-edit" role="status">{last && `Last edit: ${last}`}</small>
      <button type="button" disabled={!last} title={last && `Undo “${last}” (Ctrl+Z)`} onClick={undo}>Undo</button>
      <button type="button" disabled={!next} title={next && `Redo “${next}” (Ctrl+Y)`} onClick={redo}>Redo</button>
    </>
  );
}
