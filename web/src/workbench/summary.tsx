// The figures, charts and tables that the server has worded.
import { capital } from "../shared/words";
import type { Fetched } from "./api/fetched";
import type { Chart, Section, Summary, Table } from "./api/types";

/** Stands for an answer that has not come, or tells why it will not. */
export function Awaiting({ fetched }: { fetched: Fetched<unknown> }) {
  if (fetched.error) return <p class="banner" role="alert">{fetched.error}</p>;
  return fetched.value === undefined ? <p class="muted awaiting" role="status">Loading…</p> : null;
}

export function Tiles({ summary }: { summary: Summary }) {
  return (
    <section>
      {summary.warning && <p class="banner">{summary.warning}</p>}
      <div class="tiles" tabIndex={0} role="group" aria-label="Headline figures">
        {summary.tiles.map(({ label, value, detail, warning }) => (
          <div key={label} class={`card tile${warning ? " warning" : ""}`}><span>{label}</span><strong>{value}</strong><small title={detail}>{detail}</small></div>
        ))}
      </div>
    </section>
  );
}

/** A chart is an image, so nothing in it can run. */
export function Charts({ charts }: { charts?: Chart[] }) {
  return (
    <>
      {charts?.map(({ title, svg }) => (
        <figure key={title} class="card"><figcaption>{title}</figcaption><img class="chart" alt={title} src={`data:image/svg+xml,${encodeURIComponent(svg)}`} /></figure>
      ))}
    </>
  );
}

export function PlainTable({ table }: { table: Table }) {
  const align = (column: number) => (table.numeric[column] ? "number" : "");
  return (
    <div class="card wide" tabIndex={0}>
      <table>
        <thead><tr>{table.header.map((title, i) => <th key={i} class={align(i)}>{title.replaceAll("_", " ")}</th>)}</tr></thead>
        <tbody>{table.rows.map((row, r) => <tr key={r}>{row.map((cell, i) => <td key={i} class={align(i)}>{cell}</td>)}</tr>)}</tbody>
      </table>
    </div>
  );
}

export function Sections({ sections }: { sections?: Section[] }) {
  return (
    <>
      {sections?.map(({ title, caption, charts, table }) => (
        <section key={title} aria-label={title}>
          <h2>{title}</h2>
          <p class="muted">{caption}</p>
          <div class="beside"><Charts charts={charts} />{table && <PlainTable table={table} />}</div>
        </section>
      ))}
    </>
  );
}

export function Notes({ notes }: { notes?: string[] }) {
  if (!notes?.length) return null;
  return <div class="notes"><h4>Notes ({notes.length})</h4><ul>{notes.map((note, i) => <li key={i}>{/^[a-z]+ /.test(note) ? capital(note) : note}</li>)}</ul></div>;
}
