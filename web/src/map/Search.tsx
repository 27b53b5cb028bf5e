import { useId, useState } from "preact/hooks";

import type { Network } from "../shared/data";
import { linkName, matcher } from "../shared/words";
import type { Target } from "./scene";

const mostMatches = 8;

export function nameOf(network: Network, { kind, index }: Target): string | undefined {
  if (kind === "node") return network.nodes.at(index)?.id;
  return index < network.links.length ? linkName(network, index) : undefined;
}

export type Found = Target & { name: string };

/** Lists sites before fibres, and those that begin with the query first. */
function search(network: Network, query: string): Found[] {
  const matches = matcher(query);
  const begins = (name: string) => Number(name.toLowerCase().startsWith(query.trim().toLowerCase()));
  const sites = network.nodes.map((node, index) => ({ kind: "node" as const, index, name: node.id })).filter(({ name }) => matches(name));
  const fibres = network.links.map((_, index) => ({ kind: "link" as const, index, name: linkName(network, index) })).filter(({ name }) => matches(name));
  sites.sort((x, y) => begins(y.name) - begins(x.name) || x.name.length - y.name.length);
  return [...sites, ...fibres].slice(0, mostMatches);
}

export function Search({ network, onFind }: { network: Network; onFind: (found: Found) => void }) {
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const id = useId();
  const open = query.trim() !== "";
  const found = open ? search(network, query) : [];
  const type = (text: string) => {
    setQuery(text);
    setActive(0);
  };
  const choose = (target: Found) => {
    type("");
    onFind(target);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (open && event.key === "Escape") type("");
    else if (found.length === 0) return;
    else if (event.key === "ArrowDown") setActive((active + 1) % found.length);
    else if (event.key === "ArrowUp") setActive((active + found.length - 1) % found.length);
    else if (event.key === "Enter") choose(found[active]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  return (
    <div class="search">
      <input
        type="text" role="combobox" placeholder="Find a site or a fibre" aria-label="Find a site or a fibre" autocomplete="off" value={query}
        aria-expanded={open} aria-controls={id} aria-activedescendant={open ? `${id}-${active}` : undefined}
        onInput={(event) => type(event.currentTarget.value)} onKeyDown={onKeyDown} onBlur={() => type("")}
      />
      <ul id={id} role="listbox" hidden={!open} onMouseDown={(event) => event.preventDefault()}>
        {found.map((target, i) => (
          <li key={i} id={`${id}-${i}`} role="option" aria-selected={i === active} onClick={() => choose(target)}>
            {target.name} <small>{target.kind === "node" ? "site" : "fibre"}</small>
          </li>
        ))}
        {found.length === 0 && <li class="muted">Nothing has that name.</li>}
      </ul>
    </div>
  );
}
