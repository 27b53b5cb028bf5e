import { count } from "../../shared/words";
import { api } from "../api/calls";
import { useServer } from "../api/server";
import type { Choice, Row, Scenario, SourceTable } from "../api/types";
import { type Option, Options } from "../fields";

/** Returns some choices with another for a name, or with none for it. */
export function choose(choices: Choice[] | undefined, name: string, role: string): Choice[] {
  const others = (choices ?? []).filter((choice) => choice.name !== name);
  return role ? [...others, { role, name }] : others;
}

interface RoleProps {
  label: string;
  name: string;
  /** What the readers have made of it. */
  found: string;
  roles: string[];
  choices?: Choice[];
  onChange: (choices: Choice[]) => void;
}

function RoleList({ label, name, found, roles, choices, onChange }: RoleProps) {
  const chosen = choices?.find((choice) => choice.name === name)?.role ?? "";
  const options: Option[] = [["", chosen ? "as its title says" : found], ...[...new Set([...roles, chosen])].filter(Boolean).map((role): Option => [role, role])];
  return (
    <select aria-label={label} class={chosen ? "chosen" : ""} value={chosen} onChange={(event) => onChange(choose(choices, name, event.currentTarget.value))}>
      <Options options={options} />
    </select>
  );
}

export function Rows({ rows, faultyCell }: { rows: Row[]; faultyCell: number }) {
  return (
    <tbody>
      {rows.map(({ line, cells, faulty }, r) => (
        <tr key={line} class={faulty ? "faulty" : r > 0 && line > rows[r - 1].line + 2 ? "after-gap" : ""} tabIndex={faulty ? -1 : undefined}>
          <th class="number" scope="row">{faulty && "⚠︎ "}{line}</th>
          {cells.map((cell, i) => <td key={i}>{faulty && i === faultyCell ? <mark>{cell || "(empty)"}</mark> : cell}</td>)}
        </tr>
      ))}
    </tbody>
  );
}

/** The top of a sheet or a CSV file, with a list of roles for it and for each column. */
export function SourceTableCard({ scenario, table, faultyColumn }: { scenario: Scenario; table: SourceTable; faultyColumn?: string }) {
  const { act } = useServer();
  const { file, sheet, columns } = table;
  const { reading, id } = scenario;
  return (
    <section class="card source">
      <div class="toolbar">
        <h3>{sheet ? `${file}: ${sheet}` : file}</h3>
        {sheet && (
          <RoleList
            label={`Role of sheet ${sheet}`} name={sheet} found={table.role ? `read as ${table.role}` : "not used"} roles={table.roles}
            choices={reading.sheets} onChange={(sheets) => void act(api.patch(id, { reading: { sheets } }))}
          />
        )}
        <span class="grow" />
        <small>{count(table.all_rows, "row")}{table.all_columns > columns.length && `, the first ${columns.length} of ${table.all_columns} columns`}</small>
      </div>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th class="number">Line</th>
              {columns.map(({ name, role, used }, i) => (
                <th key={i} class={used ? "" : "unused"}>
                  <span>{name}</span>
                  <RoleList
                    label={`Role of column ${name}`} name={name} found={role ? `read as ${role}` : used ? "read" : "not used"} roles={table.column_roles}
                    choices={reading.columns} onChange={(chosen) => void act(api.patch(id, { reading: { columns: chosen } }))}
                  />
                </th>
              ))}
            </tr>
          </thead>
          <Rows rows={table.rows} faultyCell={columns.findIndex(({ name }) => name === faultyColumn)} />
        </table>
      </div>
    </section>
  );
}
