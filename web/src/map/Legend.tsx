import { cross, diamond, type Geometry } from "./geometry";
import type { Highlight, Scene } from "./scene";

interface KeyProps {
  label: string;
  style?: string;
  width?: number;
  shape?: string;
}

function Key({ label, style, width = 3, shape = "M2 6H24" }: KeyProps) {
  return <span>{style && <svg aria-hidden="true"><path class={style} d={shape} stroke-width={width} /></svg>}{label}</span>;
}

export function Legend({ scene, highlight, geometry }: { scene: Scene; highlight: Highlight; geometry: Geometry }) {
  const layers = highlight.layers?.filter((layer) => layer.links.length > 0).map(({ style, label }) => ({ style, label }));
  const drawn = scene.legend.map((key) => ({ ...key, width: key.width && geometry.stroke(key.width) }));
  return (
    <div class="legend">
      {(layers ?? drawn).map((key) => <Key key={key.label} {...key} />)}
      {Boolean(highlight.failures?.length) && <Key style="cross" shape={cross([13, 6], 4)} label="failed" />}
      {Boolean(highlight.regenerators?.length) && <Key style="regenerator" shape={diamond([13, 6], 5)} label="regenerators" />}
      {scene.network.nodes.some((node) => node.optical_only) && <Key style="node site" width={1.5} shape="M9 2h8v8h-8z" label="no router" />}
    </div>
  );
}
