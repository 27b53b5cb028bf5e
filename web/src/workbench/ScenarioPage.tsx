import { count } from "../shared/words";
import { api, scenarioPath } from "./api/calls";
import { useFetched } from "./api/fetched";
import { useServer } from "./api/server";
import type { Opened, Scenario } from "./api/types";
import { useTyping } from "./fields";
import { FilesTab } from "./files/FilesTab";
import { NetworkTab } from "./network/NetworkTab";
import { go, type Tab, to } from "./route";
import { RunBar } from "./runs/RunBar";
import { RunTab } from "./runs/RunTab";
import { Awaiting } from "./summary";

export function ScenarioPage({ scenario, tab, run }: { scenario: Scenario; tab?: Tab; run?: number }) {
  const network = useFetched<Opened>(`${scenarioPath(scenario.id)}/network`, scenario.revision);
  const opened = network.value;
  const shownRun = scenario.runs.find(({ number }) => number === run) ?? scenario.runs.at(-1);
  // Without a tab in the address, it shows how far the scenario has come. A network that cannot be read has no map.
  const wanted = tab ?? (shownRun ? "runs" : "network");
  const shown = wanted === "runs" && shownRun ? "runs" : wanted === "files" || opened?.fault ? "files" : "network";
  const link = (name: Tab, text: string) => <a href={to.scenario(scenario.id, name)} aria-current={name === shown && "page"}>{text}</a>;

  return (
    <>
      <header>
        <Name scenario={scenario} />
        <nav class="pages" aria-label="Parts of the scenario">
          {link("files", opened?.fault ? "Files ⚠︎" : "Files")}{link("network", "Network")}{shownRun && link("runs", "Results")}
        </nav>
        <span class="muted grow">{network.fresh ? opened?.summary : "Reading…"}</span>
        <Keeping scenario={scenario} />
      </header>
      <RunBar scenario={scenario} opened={opened} />
      {shown === "runs" && shownRun && <RunTab key={shownRun.number} scenario={scenario} run={shownRun} instance={opened?.instance} />}
      {shown !== "runs" && <Awaiting fetched={network} />}
      {shown === "files" && opened && <FilesTab scenario={scenario} opened={opened} />}
      {shown === "network" && opened?.instance && <NetworkTab scenario={scenario} opened={opened} instance={opened.instance} />}
    </>
  );
}

function Name({ scenario }: { scenario: Scenario }) {
  const { act } = useServer();
  const typing = useTyping(scenario.name, (name) => act(api.patch(scenario.id, { name })));
  return <h1><input type="text" aria-label="Name of the scenario" title="Rename" size={Math.min(32, Math.max(8, typing.value.length))} {...typing} /></h1>;
}

function Keeping({ scenario }: { scenario: Scenario }) {
  const { act } = useServer();
  const copy = async () => {
    const made = await act(api.copy(scenario.id));
    if (made) go(to.scenario(made.id));
  };
  const remove = () => {
    if (confirm(`Delete ${scenario.name}, with its ${count(scenario.runs.length, "run")}? This cannot be undone.`)) void act(api.remove(scenario.id));
  };
  return (
    <span class="joined">
      <button type="button" title="A new scenario with the same files, edits and settings" onClick={() => void copy()}>Duplicate</button>
      <button type="button" onClick={remove}>Delete</button>
    </span>
  );
}
