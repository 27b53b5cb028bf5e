import { ExampleButton, OpenButton } from "./buttons";

export function Welcome() {
  return (
    <div class="card welcome">
      <h1>Plan a network that survives every single failure</h1>
      <p>Give otnplan your fibres and your traffic. It chooses the lightpaths and the routes at least cost, and verifies the plan.</p>
      <p class="toolbar"><ExampleButton primary>Open the example</ExampleButton><OpenButton>Open your files…</OpenButton></p>
      <p class="muted">
        Or drop files anywhere on this page: CSV, Excel, GeoJSON, KML, NetBox, SNDlib, GML, GraphML, Net2Plan, GNPy, pyNTM, or a plan of otnplan’s.
        They stay on this computer.
      </p>
    </div>
  );
}
