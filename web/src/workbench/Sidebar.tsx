import { useEffect } from "preact/hooks";

import { useKept } from "../shared/kept";
import { useServer } from "./api/server";
import type { Scenario } from "./api/types";
import { Select } from "./fields";
import { ExampleButton, OpenButton } from "./open/buttons";
import { type Route, to } from "./route";
import { isActive, outcomeOf } from "./runs/state";

export function Sidebar({ route }: { route: Route }) {
  const { scenarios, folder } = useServer().state;
  return (
    <nav class="sidebar" aria-label="Scenarios">
      <b class="brand">otnplan</b>
      <div class="toolbar"><OpenButton>Open files…</OpenButton><ExampleButton>Example</ExampleButton></div>
      <ul class="scenarios">{scenarios.map((scenario) => <Entry key={scenario.id} scenario={scenario} route={route} />)}</ul>
      {scenarios.length > 0 && <a class="button" href={to.compare()} aria-current={route.page === "compare" && "page"}>Compare two plans</a>}
      <span class="grow" />
      <Theme />
      <small>Saved in <span class="path">{folder}</span> · <a href="/licences.txt" target="_blank">Licences</a></small>
    </nav>
  );
}

/** A scenario, with its runs if it is the one on show. */
function Entry({ scenario, route }: { scenario: Scenario; route: Route }) {
  const here = route.page === "scenario" && route.id === scenario.id ? route : undefined;
  const shownRun = here && (here.tab ?? "runs") === "runs" ? here.run ?? scenario.runs.at(-1)?.number : undefined;
  return (
    <li>
      <a href={to.scenario(scenario.id)} aria-current={here && "true"}>
        {scenario.name}{!here && scenario.runs.some(isActive) && <small>running</small>}
      </a>
      {here && (
        <ul class="runs">
          {scenario.runs.toReversed().map((run) => (
            <li key={run.number}>
              <a href={to.run(scenario.id, run.number)} aria-current={shownRun === run.number && "page"}>
                {run.number}. {run.title}<small class={run.state === "failed" ? "bad" : ""}>{outcomeOf(run)}</small>
              </a>
            </li>
          ))}
        </ul>
      )}
    </li>
  );
}

function Theme() {
  const [theme, setTheme] = useKept("theme", "system");
  useEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  return <Select label="Theme" value={theme} options={[["system", "as the system"], ["light", "light"], ["dark", "dark"]]} onChange={setTheme} />;
}
