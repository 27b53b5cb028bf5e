import { useEffect, useMemo } from "preact/hooks";

import { capital } from "../shared/words";
import { ServerContext, useConnection, useServer } from "./api/server";
import { ComparePage } from "./compare/ComparePage";
import { DropZone } from "./open/DropZone";
import { Welcome } from "./open/Welcome";
import { type Route, to, useRoute } from "./route";
import { ScenarioPage } from "./ScenarioPage";
import { Sidebar } from "./Sidebar";

export function App() {
  const { state, act, lost, pending, failure, dismiss } = useConnection();
  const server = useMemo(() => state && { state, act }, [state, act]);
  return (
    <div class="app" aria-busy={pending > 0}>
      {server && <ServerContext.Provider value={server}><Pages /></ServerContext.Provider>}
      <div class="alerts">
        {lost && <p class="banner" role="alert">otnplan serve has stopped. Your scenarios are kept: start it again, and open the address that it prints.</p>}
        {state?.trouble && <p class="banner" role="alert">{capital(state.trouble)}. Download what you need before you quit.</p>}
        {failure && (
          <p class="banner" role="alert" id="failure"><button type="button" aria-label="Dismiss" onClick={dismiss}>×</button>{failure}</p>
        )}
      </div>
    </div>
  );
}

function Pages() {
  const { scenarios } = useServer().state;
  const route = useRoute();
  const scenario = route.page === "scenario" ? scenarios.find(({ id }) => id === route.id) : undefined;
  const latest = scenarios.toSorted((x, y) => Date.parse(x.changed) - Date.parse(y.changed)).at(-1);
  const adrift = route.page !== "compare" && !scenario;

  useEffect(() => {
    if (adrift && latest) location.replace(to.scenario(latest.id));
  }, [adrift, latest]);
  useEffect(() => {
    document.title = scenario ? `${scenario.name} · otnplan` : "otnplan";
  }, [scenario]);

  const page = (at: Route) => {
    if (at.page === "compare") return <ComparePage left={at.left} right={at.right} />;
    if (at.page === "scenario" && scenario) return <ScenarioPage key={scenario.id} scenario={scenario} tab={at.tab} run={at.run} />;
    return !latest && <Welcome />;
  };
  return (
    <>
      <button type="button" class="skip" onClick={() => document.querySelector("main")?.focus()}>Skip the list of scenarios</button>
      <Sidebar route={route} />
      <main tabIndex={-1}>{page(route)}</main>
      <DropZone scenario={scenario} />
    </>
  );
}
