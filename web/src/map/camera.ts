import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, ZoomTransform, zoomTransform } from "d3-zoom";
import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";

import type { Point } from "../shared/data";
import { remember, remembered } from "../shared/kept";
import type { Size } from "./geometry";

/** A zoom and a pan. */
export interface View {
  k: number;
  x: number;
  y: number;
}

export interface Camera {
  size: Size;
  /** The view that is drawn. While the map is dragged, it lags behind. */
  view: View;
  zoomBy: (factor: number) => void;
  panBy: (dx: number, dy: number) => void;
  /** Brings a pixel of the drawn map to the middle, at no less than a zoom. */
  centre: (on: Point, leastZoom: number) => void;
  fit: () => void;
}

const mostZoom = 80;

/** Lets cameras follow each other. */
export type Coupling = Set<(view: View) => void>;

/**
 * Pans and zooms a frame. The sheet in it reaches a frame's size beyond each edge, so a drag only shifts the sheet, which the
 * browser does without painting. The map is drawn anew when the drag ends or nears the sheet's edge, and at each step of a zoom.
 */
export function useCamera(frame: RefObject<HTMLDivElement | null>, sheet: RefObject<HTMLDivElement | null>, keep?: string, coupling?: Coupling): Camera {
  const [size, setSize] = useState<Size>({ width: 900, height: 600 });
  const [view, setView] = useState(() => remembered<View>(keep, { k: 1, x: 0, y: 0 }));
  const state = useMemo(() => ({ behaviour: zoom<HTMLDivElement, unknown>().scaleExtent([0.5, mostZoom]).clickDistance(4), drawn: { k: 1, x: 0, y: 0 } }), []);
  const { behaviour } = state;

  useLayoutEffect(() => {
    state.drawn = view;
    if (sheet.current) sheet.current.style.transform = "";
  }, [state, view, sheet]);

  useLayoutEffect(() => {
    const element = frame.current;
    if (!element) return;
    const measure = () => setSize({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(element);

    const follow = ({ k, x, y }: View) => {
      const own = zoomTransform(element);
      if (own.k !== k || own.x !== x || own.y !== y) behaviour.transform(select(element), new ZoomTransform(k, x, y));
    };
    select(element).call(behaviour).on("dblclick.zoom", null);
    follow(state.drawn);
    coupling?.add(follow);

    const draw = ({ k, x, y }: View) => setView({ k, x, y });
    behaviour.on("zoom", ({ transform }: D3ZoomEvent<HTMLDivElement, unknown>) => {
      const [dx, dy] = [transform.x - state.drawn.x, transform.y - state.drawn.y];
      const onSheet = transform.k === state.drawn.k && Math.abs(dx) < element.clientWidth && Math.abs(dy) < element.clientHeight;
      if (onSheet && sheet.current) sheet.current.style.transform = `translate(${dx}px, ${dy}px)`;
      else draw(transform);
      coupling?.forEach((other) => other(transform));
    });
    behaviour.on("end", ({ transform }: D3ZoomEvent<HTMLDivElement, unknown>) => {
      draw(transform);
      remember(keep, transform);
    });
    return () => {
      observer.disconnect();
      coupling?.delete(follow);
    };
  }, [frame, sheet, state, behaviour, keep, coupling]);

  const moveTo = (to: ZoomTransform) => {
    if (frame.current) behaviour.transform(select(frame.current), to);
  };
  return {
    size,
    view,
    zoomBy: (factor) => {
      if (frame.current) behaviour.scaleBy(select(frame.current), factor);
    },
    panBy: (dx, dy) => moveTo(new ZoomTransform(view.k, view.x + dx, view.y + dy)),
    centre: ([x, y], leastZoom) => {
      const k = Math.min(mostZoom, Math.max(view.k, leastZoom));
      moveTo(new ZoomTransform(k, size.width / 2 - (x * k) / view.k, size.height / 2 - (y * k) / view.k));
    },
    fit: () => moveTo(zoomIdentity),
  };
}
