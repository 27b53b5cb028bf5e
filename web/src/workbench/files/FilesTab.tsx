import { api } from "../api/calls";
import { useServer } from "../api/server";
import type { Fault, Opened, Scenario } from "../api/types";
import { type Option, Options } from "../fields";
import { FileButton } from "../open/buttons";
import { go, to } from "../route";
import { Notes } from "../summary";
import { ReadingOptions } from "./ReadingOptions";
import { Rows, SourceTableCard } from "./SourceTableCard";
import "./files.css";

export const fileRoles: Option[] = [
  ["network", "the network"], ["demands", "demands"], ["nodes", "sites and coordinates"], ["risk-groups", "risk groups"], ["classes", "service classes"],
  ["installed", "installed lightpaths"], ["optics", "optics"], ["rate-prices", "prices of the optics"],
];

/** The files, and what was made of each sheet and column. */
export function FilesTab({ scenario, opened }: { scenario: Scenario; opened: Opened }) {
  const { act } = useServer();
  const { id, files } = scenario;
  const tables = opened.tables ?? [];
  // Mending a fault must not lead away from here.
  const stay = () => go(to.scenario(id, "files"));
  return (
    <div class="files" onFocusIn={stay}>
      {opened.fault && <FaultBanner scenario={scenario} fault={opened.fault} hasRow={tables.some(({ rows }) => rows.some((row) => row.faulty))} />}
      <div class="sources">
        <section class="card">
          <h3>Files</h3>
          <table>
            <tbody>
              {files.map(({ name, role }, k) => (
                <tr key={name}>
                  <td>{name}</td>
                  <td>
                    <select aria-label={`Role of ${name}`} value={role} onChange={(event) => void act(api.setRole(id, k, event.currentTarget.value))}>
                      <Options options={fileRoles} />
                    </select>
                  </td>
                  <td class="number"><button type="button" aria-label={`Remove ${name}`} onClick={() => void act(api.removeFile(id, k))}>Remove</button></td>
                </tr>
              ))}
            </tbody>
          </table>
          <p class="toolbar">
            <FileButton onFiles={(more) => void act(api.addFiles(id, more))}>Add files…</FileButton>
            <small>A file of the same name replaces the earlier one.</small>
          </p>
          <Notes notes={opened.notes} />
        </section>
        {tables.map((table) => <SourceTableCard key={`${table.file} ${table.sheet}`} scenario={scenario} table={table} faultyColumn={opened.fault?.field} />)}
      </div>
      <ReadingOptions scenario={scenario} periods={opened.periods ?? []} />
    </div>
  );
}

function FaultBanner({ scenario, fault, hasRow }: { scenario: Scenario; fault: Fault; hasRow: boolean }) {
  const { act } = useServer();
  return (
    <section class="banner" role="alert" id="fault">
      {fault.in_edits && "An edit does not fit the files any more: "}{fault.message}{" "}
      {hasRow && <button type="button" onClick={() => document.querySelector<HTMLElement>(".faulty")?.focus()}>Show the row</button>}
      {fault.in_edits && <button type="button" onClick={() => void act(api.undo(scenario.id))}>Undo “{scenario.edits.at(-1)}”</button>}
      {fault.excerpt && <table class="excerpt"><Rows rows={fault.excerpt} faultyCell={0} /></table>}
    </section>
  );
}
