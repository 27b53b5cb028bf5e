import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";

/** What stands beside a map. If it can be cleared, Escape does that too. */
export function Panel({ onClear, children }: { onClear?: (() => void) | false; children: ComponentChildren }) {
  useEffect(() => {
    const listen = (event: KeyboardEvent) => {
      if (onClear && event.key === "Escape") onClear();
    };
    document.addEventListener("keydown", listen);
    return () => document.removeEventListener("keydown", listen);
  });
  return (
    <aside class="card">
      <div class="panel" aria-live="polite">
        {onClear && <button type="button" class="clear" aria-label="Clear the selection" onClick={onClear}>×</button>}
        {children}
      </div>
    </aside>
  );
}

/** A name that selects its thing. */
export function Ref({ kind, onClick, children }: { kind?: string; onClick: () => void; children: ComponentChildren }) {
  return <button type="button" class="ref" data-kind={kind} onClick={onClick}>{children}</button>;
}

interface ListProps<T> {
  title: string;
  name?: string;
  items: T[] | undefined;
  children: (item: T) => ComponentChildren;
}

const mostItems = 60;

/** A titled list, which is left out if it is empty. */
export function List<T>({ title, name, items, children }: ListProps<T>) {
  if (!items?.length) return null;
  return (
    <div data-list={name} data-count={items.length}>
      <h4>{title} ({items.length})</h4>
      <ul>
        {items.slice(0, mostItems).map((item, i) => <li key={i}>{children(item)}</li>)}
        {items.length > mostItems && <li class="muted">and {items.length - mostItems} more</li>}
      </ul>
    </div>
  );
}
