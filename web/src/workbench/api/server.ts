// What the server holds, kept up to date by its events.
import { createContext } from "preact";
import { useCallback, useContext, useEffect, useState } from "preact/hooks";

import { call, messageOf } from "./calls";
import type { Progress, State } from "./types";

export interface Server {
  state: State;
  /** Waits for a change and for the state after it. A failure is shown to the user, and gives undefined. */
  act: <T>(change: Promise<T>) => Promise<T | undefined>;
}

export const ServerContext = createContext<Server | undefined>(undefined);

export function useServer(): Server {
  const server = useContext(ServerContext);
  if (!server) throw new Error("there is no server");
  return server;
}

const progressListeners = new Set<(progress: Progress) => void>();

/** Follows a run. Its progress comes several times a second, so only who asks for it is drawn anew. */
export function useProgress(scenario: string, run: number): Progress | undefined {
  const [progress, setProgress] = useState<Progress>();
  useEffect(() => {
    const listen = (next: Progress) => {
      if (next.scenario === scenario && next.run === run) setProgress(next);
    };
    progressListeners.add(listen);
    return () => {
      progressListeners.delete(listen);
    };
  }, [scenario, run]);
  return progress;
}

export interface Connection extends Omit<Server, "state"> {
  state?: State;
  lost: boolean;
  /** The changes that are under way. */
  pending: number;
  failure?: string;
  dismiss: () => void;
}

export function useConnection(): Connection {
  const [state, setState] = useState<State>();
  const [lost, setLost] = useState(false);
  const [pending, setPending] = useState(0);
  const [failure, setFailure] = useState<string>();
  const take = useCallback((next: State) => setState((known) => (known && known.version >= next.version ? known : next)), []);

  useEffect(() => {
    let events: EventSource | undefined;
    // A browser has only six connections to a server, so a tab that is out of sight gives up its own.
    const connect = () => {
      events?.close();
      if (document.hidden && events) return;
      events = new EventSource("/api/events");
      events.onopen = () => setLost(false);
      events.onerror = () => setLost(true);
      events.addEventListener("state", ({ data }: MessageEvent<string>) => take(JSON.parse(data) as State));
      events.addEventListener("progress", ({ data }: MessageEvent<string>) => progressListeners.forEach((listen) => listen(JSON.parse(data) as Progress)));
    };
    connect();
    document.addEventListener("visibilitychange", connect);
    return () => {
      document.removeEventListener("visibilitychange", connect);
      events?.close();
    };
  }, [take]);

  const act = useCallback(async <T>(change: Promise<T>) => {
    setPending((n) => n + 1);
    setFailure(undefined);
    try {
      const answer = await change;
      take(await call<State>("GET", "/api/scenarios"));
      return answer;
    } catch (error) {
      setFailure(messageOf(error));
      return undefined;
    } finally {
      setPending((n) => n - 1);
    }
  }, [take]);

  return { state, act, lost, pending, failure, dismiss: () => setFailure(undefined) };
}
