import { api } from "../api/calls";
import { useServer } from "../api/server";
import type { Reading, Scenario } from "../api/types";
import { Check, NumberField, type Option, Select } from "../fields";
import { choose } from "./SourceTableCard";

type Amount = "peak_percent" | "gravity_gbps" | "total_gbps" | "demand_scale" | "lsp_gbps" | "capacity_gbps" | "max_fill_percent";

/** How the files become a network. */
export function ReadingOptions({ scenario, periods }: { scenario: Scenario; periods: string[] }) {
  const { act } = useServer();
  const { reading } = scenario;
  const set = (change: Reading) => act(api.patch(scenario.id, { reading: change }));
  const amount = (key: Amount, label: string, flag: string, blank: string) => (
    <NumberField label={label} flag={flag} blank={blank} value={reading[key]} onChange={(value) => set({ [key]: value ?? 0 })} />
  );
  const price = (key: "transponder" | "ip_interface" | "oxc_port", label: string) => (
    <NumberField label={label} flag="costs" blank="as in the file" value={reading[key]} onChange={(value) => set({ [key]: value })} />
  );
  const offered = [...new Set([...periods, reading.period ?? ""])].filter(Boolean).map((period): Option => [period, period]);
  const choices = (["sheets", "columns"] as const).flatMap((kind) => (reading[kind] ?? []).map((choice) => ({ kind, ...choice })));
  return (
    <section class="card reading">
      {choices.length > 0 && <h3>Roles that you chose</h3>}
      {choices.map(({ kind, name, role }) => (
        <p key={`${kind} ${name}`} class="toolbar">
          <span class="grow">{name}: {role}</span>
          <button type="button" aria-label={`Forget the role of ${name}`} onClick={() => void set({ [kind]: choose(reading[kind], name, "") })}>×</button>
        </p>
      ))}
      <h3>Traffic</h3>
      {offered.length > 0 && <Select label="Period" flag="period" value={reading.period ?? ""} options={[["", "the likeliest"], ...offered]} onChange={(period) => set({ period })} />}
      {amount("demand_scale", "Multiply by", "demand-scale", "1")}
      {amount("total_gbps", "Rescale to Gbps", "total-gbps", "no rescaling")}
      {amount("gravity_gbps", "Make up Gbps", "gravity", "use the files")}
      {amount("lsp_gbps", "Largest LSP, Gbps", "lsp-gbps", "a whole lightpath")}
      {amount("peak_percent", "Percentile of samples", "peak", "100")}
      <h3>Equipment</h3>
      {amount("max_fill_percent", "Highest fill, %", "max-fill", "as in the file")}
      <Check label="Keep parallel fibres apart" flag="parallel-links" value={reading.keep_parallel} onChange={(keep_parallel) => set({ keep_parallel })} />
      <Check label="The links are IP links in service" flag="links-installed" value={reading.links_installed} onChange={(links_installed) => set({ links_installed })} />
      <h3>Without optics</h3>
      {amount("capacity_gbps", "Lightpath, Gbps", "capacity", "as in the file, or 10")}
      {price("transponder", "Price of a transponder")}
      {price("ip_interface", "Price of an IP interface")}
      {price("oxc_port", "Price of an OXC port")}
    </section>
  );
}
