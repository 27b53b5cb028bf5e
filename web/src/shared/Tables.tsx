import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";

import { useKept } from "./kept";
import { count, figure, matcher } from "./words";
import "./tables.css";

type Cell = string | number;

export interface Column {
  title: string;
  cell: (row: number) => Cell;
  /** Draws something in the place of the cell, by which it is still sorted. */
  draw?: (row: number) => ComponentChildren;
  /** False leaves it out. */
  when?: boolean;
}

export interface Listing {
  title: string;
  rows: number;
  columns: Column[];
  open: (row: number) => void;
}

interface Order {
  column: number;
  direction: 1 | -1;
}

const page = 100;
const collator = new Intl.Collator(undefined, { numeric: true });

function compare(x: Cell, y: Cell): number {
  return typeof x === "number" && typeof y === "number" ? x - y : collator.compare(String(x), String(y));
}

/** Returns the rows that match a query, in an order. Cells are worked out only for a search or a sort. */
function arrange(rows: number, columns: Column[], query: string, order?: Order): number[] {
  const matches = matcher(query);
  const all = Array.from({ length: rows }, (_, row) => row);
  const found = query.trim() ? all.filter((row) => matches(columns.map(({ cell }) => cell(row)).join(" "))) : all;
  const by = order && columns.at(order.column);
  if (!by) return found;
  const keys = all.map(by.cell);
  return found.sort((x, y) => order.direction * compare(keys[x], keys[y]));
}

function Table({ listing, query, keep }: { listing: Listing; query: string; keep?: string }) {
  const [order, setOrder] = useKept<Order | undefined>(keep && `${keep} ${listing.title} order`, undefined);
  const [limit, setLimit] = useState(page);
  const columns = useMemo(() => listing.columns.filter(({ when }) => when !== false), [listing]);
  const rows = useMemo(() => arrange(listing.rows, columns, query, order), [listing, columns, query, order]);
  const aligns = columns.map(({ cell }) => (listing.rows > 0 && typeof cell(0) === "number" ? "number" : ""));
  const sortBy = (column: number) => setOrder({ column, direction: order?.column === column && order.direction > 0 ? -1 : 1 });
  const sorting = (column: number) => (order?.column !== column ? undefined : order.direction > 0 ? "ascending" : "descending");
  const content = ({ cell, draw }: Column, row: number) => {
    const value = cell(row);
    return draw?.(row) ?? (typeof value === "number" ? figure(value) : value);
  };
  const open = (row: number) => {
    listing.open(row);
    document.querySelector(".map")?.scrollIntoView({ block: "nearest" });
  };
  // The table is one stop for the Tab key, and the arrow keys go through its rows.
  const onKeyDown = (event: KeyboardEvent, row: number) => {
    const line = event.currentTarget as HTMLElement;
    if (event.key === "Enter") open(row);
    else if (event.key === "ArrowDown") (line.nextElementSibling as HTMLElement | null)?.focus();
    else if (event.key === "ArrowUp") (line.previousElementSibling as HTMLElement | null)?.focus();
    else return;
    event.preventDefault();
  };
  return (
    <>
      <div class="scroll">
        <table id="list" aria-label={listing.title}>
          <thead>
            <tr>
              {columns.map(({ title }, i) => (
                <th key={title} class={aligns[i]} aria-sort={sorting(i)}><button type="button" onClick={() => sortBy(i)}>{title}</button></th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, limit).map((row, place) => (
              <tr key={row} tabIndex={place === 0 ? 0 : -1} onClick={() => open(row)} onKeyDown={(event) => onKeyDown(event, row)}>
                {columns.map((column, i) => <td key={column.title} class={aligns[i]}>{content(column, row)}</td>)}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="muted">
        {Math.min(limit, rows.length)} of {count(rows.length, "row")}{" "}
        {rows.length > limit && <button type="button" class="hint" onClick={() => setLimit(4 * limit)}>Show more</button>}
      </p>
    </>
  );
}

/** Some listings under tabs: searchable, sortable, and drawn a page at a time. */
export function Tables({ listings, keep }: { listings: Listing[]; keep?: string }) {
  const [title, setTitle] = useKept(keep && `${keep} table`, "");
  const [query, setQuery] = useKept(keep && `${keep} query`, "");
  const listing = listings.find((other) => other.title === title) ?? listings[0];
  return (
    <section class="card lists">
      <div class="toolbar">
        <nav class="tabs" id="lists" aria-label="Tables">
          {listings.map((other) => <button key={other.title} type="button" aria-pressed={other === listing} onClick={() => setTitle(other.title)}>{other.title}</button>)}
        </nav>
        <span class="grow" />
        <input type="search" id="search" placeholder="Search" aria-label="Search the table" value={query} onInput={(event) => setQuery(event.currentTarget.value)} />
      </div>
      <Table key={listing.title} listing={listing} query={query} keep={keep} />
    </section>
  );
}
