/** Returns the positions in a list. */
export function positions(list: unknown[]): number[] {
  return [...list.keys()];
}

/** Splits a list by a key, in the order in which keys first appear. */
export function groupBy<T>(list: T[], key: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of list) {
    const group = groups.get(key(item)) ?? [];
    group.push(item);
    groups.set(key(item), group);
  }
  return [...groups.values()];
}

/** Names two nodes, whatever their order. */
export function pairKey(a: number, b: number): string {
  return `${Math.min(a, b)} ${Math.max(a, b)}`;
}

export function largest(values: number[], least: number): number {
  return values.reduce((most, x) => Math.max(most, x), least);
}

/** Returns a list without an item if it has it, and otherwise with it. */
export function toggled<T>(list: T[], item: T, same = (x: T, y: T) => x === y): T[] {
  const others = list.filter((x) => !same(x, item));
  return others.length < list.length ? others : [...list, item];
}
