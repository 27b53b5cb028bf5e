import { useKept } from "../../shared/kept";
import { api } from "../api/calls";
import { useServer } from "../api/server";
import type { Opened, RunKind, Scenario, Settings } from "../api/types";
import { Check, NumberField, type Option, Select } from "../fields";
import { go, to } from "../route";
import { finishedPlans } from "./state";

const schemes: Option[] = [
  ["brs", "brs: both layers, pooled"], ["mixed", "mixed: one set of links"], ["single", "single: MPLS protection"], ["double", "double: both layers"],
  ["spare-unprotected", "spare-unprotected"], ["none", "none: no protection"],
];
const sharings: Option[] = [["dedicated", "dedicated"], ["shared", "shared"]];
const catalogues: Option[] = [["", "as in the files"], ["coherent", "coherent, by reach"], ["coherent-gsnr", "coherent, by GSNR"]];
const methods: Option[] = [["auto", "search and proof"], ["heuristic", "search only"], ["exact", "exact"]];

interface Props {
  scenario: Scenario;
  set: (settings: Partial<Settings>) => Promise<unknown>;
}

/** The settings of a run, and the buttons that start one. */
export function RunBar({ scenario, opened }: { scenario: Scenario; opened?: Opened }) {
  const { act } = useServer();
  const { id, settings, reading } = scenario;
  const [drawer, setDrawer] = useKept<"more" | "grow" | "">(`${id} drawer`, "");
  const set = (change: Partial<Settings>) => act(api.patch(id, { settings: change }));
  const start = async (kind: RunKind) => {
    const run = await act(api.start(id, kind));
    if (!run) return;
    setDrawer("");
    go(to.run(id, run.number));
  };
  const toggle = (name: "more" | "grow", text: string) => (
    <button type="button" aria-expanded={drawer === name} onClick={() => setDrawer(drawer === name ? "" : name)}>{text}</button>
  );
  const opticsFile = scenario.files.find(({ role }) => role === "optics");
  const further = [settings.best_effort, settings.start, settings.iterations, settings.workers, settings.method !== "auto"].filter(Boolean).length;
  return (
    <section class="card runbar" aria-label="Settings of a run">
      <div class="row">
        <Select label="Scheme" value={settings.scheme} options={schemes} onChange={(scheme) => set({ scheme })} />
        <Select label="Spare capacity" value={settings.sharing ?? "dedicated"} options={sharings} onChange={(sharing) => set({ sharing })} />
        <Select
          label="Optics" value={opticsFile ? "" : reading.optics ?? ""} options={opticsFile ? [["", opticsFile.name]] : catalogues}
          onChange={(optics) => act(api.patch(id, { reading: { optics } }))}
        />
        <NumberField
          label="Seconds" blank={settings.iterations ? "no limit" : "10"} value={settings.iterations ? null : settings.seconds}
          onChange={(seconds) => set({ seconds: seconds ?? 10, iterations: 0 })}
        />
        {toggle("more", further > 0 ? `More (${further} set)` : "More")}
        <span class="grow" />
        <span class="joined">
          <button type="button" class="primary" onClick={() => void start("solve")}>Solve</button>
          <button type="button" title="Route the traffic over what is installed, as an IGP would" onClick={() => void start("audit")}>Audit</button>
          {toggle("grow", "Grow")}
        </span>
      </div>
      {drawer === "more" && <More scenario={scenario} set={set} />}
      {drawer === "grow" && <Grow scenario={scenario} set={set} periods={opened?.periods ?? []} onStart={() => void start("grow")} />}
    </section>
  );
}

function More({ scenario: { settings }, set }: Props) {
  const plans = finishedPlans(useServer().state.scenarios).map(({ content, name }): Option => [content, name]);
  if (settings.start && !plans.some(([content]) => content === settings.start)) plans.push([settings.start, "the plan of a deleted run"]);
  return (
    <div class="row drawer">
      <Select label="Build on a plan" flag="start" value={settings.start ?? ""} options={[["", "none"], ...plans]} onChange={(start) => set({ start })} />
      {settings.start && <NumberField label="LSPs that may move" blank="any" whole value={settings.max_changes} onChange={(max_changes) => set({ max_changes })} />}
      <Select label="Method" value={settings.method} options={methods} onChange={(method) => set({ method })} />
      <NumberField label="Generations (repeatable)" blank="by time" whole value={settings.iterations} onChange={(n) => set({ iterations: n ?? 0 })} />
      <NumberField label="Workers" blank="all cores" whole value={settings.workers} onChange={(n) => set({ workers: n ?? 0 })} />
      <Check label="Protect only what can be" flag="best-effort" value={settings.best_effort} onChange={(best_effort) => set({ best_effort })} />
    </div>
  );
}

function Grow({ scenario: { settings }, set, periods, onStart }: Props & { periods: string[]; onStart: () => void }) {
  const forecast = periods.length > 1;
  return (
    <div class="row drawer">
      <NumberField label="Years" blank={forecast ? "all" : ""} whole value={settings.years} onChange={(years) => set({ years: years ?? 0 })} />
      <NumberField label="Growth, % a year" blank={forecast ? "forecast" : ""} least={-99} value={settings.growth_percent} onChange={(growth_percent) => set({ growth_percent })} />
      <NumberField label="Discount, % a year" blank="0" value={settings.discount_percent} onChange={(rate) => set({ discount_percent: rate ?? 0 })} />
      <small class="grow">Says what to buy in which year. {forecast ? `Without a growth, the years are the forecast’s: ${periods.join(", ")}.` : "Give the years and the growth."}</small>
      <button type="button" class="primary" onClick={onStart}>Plan the years</button>
    </div>
  );
}
