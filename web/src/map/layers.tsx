// The parts of a map, from the bottom to the top.
import { positions } from "../shared/lists";
import { cross, diamond, type Geometry } from "./geometry";
import { type Label, placeBadges, placeLabels } from "./labels";
import { damage, type Highlight, type Scene } from "./scene";

interface Props {
  scene: Scene;
  geometry: Geometry;
}

export function Land({ scene, geometry }: Props) {
  return <path class="land" d={scene.network.land} transform={`translate(${geometry.origin.join(" ")}) scale(${geometry.scale / 1000})`} />;
}

export function Lines({ scene, geometry }: Props) {
  return (
    <>
      <g class="fibres">
        {scene.fibres.map((fibre, e) => <path key={e} class={fibre.style} d={geometry.links[e].path} stroke-width={geometry.stroke(fibre.width)} />)}
      </g>
      <g class="arcs">
        {scene.arcs.map((arc, k) => (
          <path key={k} class={`arc ${arc.style}`} data-arc={k} d={geometry.curve(arc.a, arc.b, arc.bend).path} stroke-width={geometry.stroke(arc.width)}>
            <title>{arc.title}</title>
          </path>
        ))}
      </g>
      <g class="hits" stroke-width={12 * geometry.weight}>
        {scene.fibres.map((fibre, e) => <path key={e} data-link={e} d={geometry.links[e].path}><title>{fibre.title}</title></path>)}
      </g>
    </>
  );
}

/** Draws each link of a layer once, so that dashes stay dashes. */
export function Overlay({ scene, geometry, highlight }: Props & { highlight: Highlight }) {
  const path = (links: number[]) => [...new Set(links)].map((e) => geometry.links[e].path).join("");
  const { cut } = damage(scene.network, highlight.failures ?? []);
  const pin = highlight.pin && geometry.pixel(highlight.pin);
  const weight = Math.max(0.7, geometry.weight);
  return (
    <g class="overlay">
      {highlight.layers?.map((layer) => <path key={layer.label} class={layer.style} d={path(layer.links)} stroke-width={layer.width * weight} />)}
      {cut.length > 0 && <path class="failed" d={path(cut)} stroke-width={6 * weight} />}
      {highlight.sketch && <polyline class="sketch" points={highlight.sketch.map((v) => geometry.nodes[v]).join(" ")} />}
      {pin && <circle class="sketch" cx={pin[0]} cy={pin[1]} r={8} />}
    </g>
  );
}

export function Sites({ scene, geometry, highlight }: Props & { highlight: Highlight }) {
  const { network } = scene;
  const { nodes, radius } = geometry;
  const { cut, broken } = damage(network, highlight.failures ?? []);
  const marked = new Set([...broken, ...(highlight.marked ?? []), ...cut.flatMap((e) => [network.links[e].a, network.links[e].b])]);
  const byRank = positions(nodes).sort((u, v) => scene.sites[v].rank - scene.sites[u].rank);
  const labels = placeLabels(network, geometry, [...new Set([...marked, ...byRank])], Math.min(marked.size, 20) + 10);
  const crosses = [...broken.map((v) => nodes[v]), ...cut.map((e) => geometry.links[e].middle)].map((at) => cross(at, 7)).join("");
  const badges = placeBadges(network, geometry, scene.fibres.map(({ badge }) => badge), labels);
  const write = ({ index, text, box }: Label) => <text key={index} x={box.left} y={box.bottom - 2}>{text}</text>;
  return (
    <>
      <g class="nodes" stroke-width={0.6 + geometry.weight}>
        {nodes.map(([x, y], v) => (
          <rect
            key={v} data-node={v} class={`node${network.nodes[v].optical_only ? " site" : ""}${marked.has(v) ? " marked" : ""}`}
            x={x - radius} y={y - radius} width={2 * radius} height={2 * radius} rx={network.nodes[v].optical_only ? 0 : radius}
          >
            <title>{scene.sites[v].title}</title>
          </rect>
        ))}
      </g>
      <g class="regenerators">{highlight.regenerators?.map((v) => <path key={v} class="regenerator" d={diamond(nodes[v], 1.5 * radius + 3)} />)}</g>
      {crosses && <g class="crosses"><path class="halo" d={crosses} /><path class="cross" d={crosses} /></g>}
      <g class="badges">{badges.map(write)}</g>
      <g class="labels">{labels.map(write)}</g>
    </>
  );
}
