import { useEffect, useRef, useState } from "preact/hooks";

import { call, messageOf } from "./calls";

export interface Fetched<T> {
  /** The latest answer. While another is on its way, it is the one before. */
  value?: T;
  error?: string;
  /** Set once the answer is to the present request. */
  fresh: boolean;
}

/**
 * Asks for a path, by POST if there is a body, and again whenever that or the version changes.
 * Only one request is under way at a time, so plans that come faster than they load are passed over.
 */
export function useFetched<T>(path: string | undefined, version = "", body?: string): Fetched<T> {
  const request = path && JSON.stringify([path, version, body]);
  const [last, setLast] = useState<{ request?: string; value?: T; error?: string }>({});
  const underWay = useRef(false);
  useEffect(() => {
    if (!path || underWay.current || request === last.request) return;
    underWay.current = true;
    const settle = (answer: { value?: T; error?: string }) => {
      underWay.current = false;
      setLast({ request, value: last.value, ...answer });
    };
    call<T>(body ? "POST" : "GET", path, body).then((value) => settle({ value }), (error: unknown) => settle({ error: messageOf(error) }));
  }, [path, body, request, last]);
  const fresh = request === last.request;
  return { value: last.value, error: fresh ? last.error : undefined, fresh };
}
