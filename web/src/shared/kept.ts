import { useCallback, useState } from "preact/hooks";

// A browser may refuse its storage. The page then forgets, but still works.
function recall(key: string): string | null {
  try {
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
}

export function remember(key: string | undefined, value: unknown) {
  try {
    if (key) sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    // see above
  }
}

export function remembered<T>(key: string | undefined, initial: T): T {
  const kept = key && recall(key);
  return kept ? (JSON.parse(kept) as T) : initial;
}

/** A state that outlasts a reload of its tab, if it has a key. */
export function useKept<T>(key: string | undefined, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState(() => remembered(key, initial));
  const keep = useCallback((next: T) => {
    remember(key, next);
    setValue(next);
  }, [key]);
  return [value, keep];
}
