import type { ComponentChildren } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";

import type { Point } from "../shared/data";
import { type Coupling, useCamera } from "./camera";
import { Geometry } from "./geometry";
import { Land, Lines, Overlay, Sites } from "./layers";
import { Legend } from "./Legend";
import type { Highlight, Scene, Target } from "./scene";
import { type Found, nameOf, Search } from "./Search";
import "./map.css";

interface Props {
  scene: Scene;
  highlight?: Highlight;
  onPick?: (target: Target) => void;
  /** Tells of a click on nothing, with its place in the unit square. */
  onGround?: (at: Point) => void;
  /** The key under which its view outlasts a reload. */
  keep?: string;
  coupling?: Coupling;
  /** Controls for its toolbar. */
  children?: ComponentChildren;
}

const nothing: Highlight = {};

function targetOf(event: Event): Target | undefined {
  const { dataset } = event.target as SVGElement;
  const kind = (["node", "link", "arc"] as const).find((name) => name in dataset);
  return kind && { kind, index: Number(dataset[kind]) };
}

/** The one map of the reports and the workbench. It draws a scene, and knows nothing of plans. */
export function NetworkMap({ scene, highlight = nothing, onPick, onGround, keep, coupling, children }: Props) {
  const { network } = scene;
  const frame = useRef<HTMLDivElement>(null);
  const sheet = useRef<HTMLDivElement>(null);
  const camera = useCamera(frame, sheet, keep, coupling);
  const { size, view } = camera;
  const [lastFound, setFound] = useState<Found>();
  const found = lastFound && nameOf(network, lastFound) === lastFound.name ? lastFound : undefined; // an edit may have removed it
  const [withLand, setWithLand] = useState(true);

  const geometry = useMemo(() => new Geometry(network, size, view.k), [network, size, view.k]);
  const lines = useMemo(() => <Lines scene={scene} geometry={geometry} />, [scene, geometry]);
  const sites = useMemo(() => {
    const marked = found?.kind === "node" ? [found.index, ...(highlight.marked ?? [])] : highlight.marked;
    return <Sites scene={scene} geometry={geometry} highlight={{ ...highlight, marked }} />;
  }, [scene, geometry, highlight, found]);

  const placeOf = ({ kind, index }: Target) => (kind === "node" ? geometry.nodes[index] : geometry.links[index].middle);
  const ring = found && placeOf(found);

  const find = (target: Found) => {
    camera.centre(placeOf(target), view.k / geometry.spacing);
    setFound(target);
    frame.current?.focus();
  };

  // The section holds the panel beside the map too.
  const toggleFullScreen = () => void (document.fullscreenElement ? document.exitFullscreen() : frame.current?.closest("section")?.requestFullscreen());

  const onClick = (event: MouseEvent) => {
    const target = targetOf(event);
    const corner = frame.current?.getBoundingClientRect();
    setFound(undefined);
    if (target) onPick?.(target);
    else if (corner) onGround?.(geometry.unit([event.clientX - corner.left - view.x, event.clientY - corner.top - view.y]));
  };

  const onKeyDown = (event: KeyboardEvent) => {
    const step = 60;
    const keys: Partial<Record<string, () => void>> = {
      ArrowLeft: () => camera.panBy(step, 0),
      ArrowRight: () => camera.panBy(-step, 0),
      ArrowUp: () => camera.panBy(0, step),
      ArrowDown: () => camera.panBy(0, -step),
      "+": () => camera.zoomBy(1.5),
      "=": () => camera.zoomBy(1.5),
      "-": () => camera.zoomBy(1 / 1.5),
      "0": camera.fit,
      Enter: () => {
        if (found) onPick?.(found);
      },
    };
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };

  return (
    <div class="card map">
      <div class="toolbar">
        <Search network={network} onFind={find} />
        {children}
        {network.land && <label><input type="checkbox" checked={withLand} onChange={() => setWithLand(!withLand)} /> Countries</label>}
        <span class="grow" />
        <span class="joined">
          <button type="button" aria-label="Zoom in" onClick={() => camera.zoomBy(1.5)}>+</button>
          <button type="button" aria-label="Zoom out" onClick={() => camera.zoomBy(1 / 1.5)}>−</button>
          <button type="button" onClick={camera.fit}>Fit</button>
          {document.fullscreenEnabled && <button type="button" onClick={toggleFullScreen}>Full screen</button>}
        </span>
      </div>
      <div
        ref={frame} class={`frame${network.land && withLand ? " sea" : ""}`} tabIndex={0} role="application" onClick={onClick} onKeyDown={onKeyDown}
        aria-label="Map of the network. The arrow keys pan, plus and minus zoom, and Enter clicks what the search has found."
      >
        <div ref={sheet} class="sheet">
          <svg
            class={highlight.layers ? "focused" : ""} aria-hidden="true" data-zoom={view.k}
            viewBox={[-view.x - size.width, -view.y - size.height, 3 * size.width, 3 * size.height].join(" ")}
          >
            {withLand && network.land && <Land scene={scene} geometry={geometry} />}
            {lines}
            <Overlay scene={scene} geometry={geometry} highlight={highlight} />
            {ring && <circle class="found" cx={ring[0]} cy={ring[1]} r={16} />}
            {sites}
          </svg>
        </div>
        {ring && onPick && <span class="prompt" role="status">Press Enter to click it</span>}
      </div>
      <Legend scene={scene} geometry={geometry} highlight={highlight} />
    </div>
  );
}
