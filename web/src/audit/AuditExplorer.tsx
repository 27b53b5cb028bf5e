import { useMemo } from "preact/hooks";

import { NetworkMap } from "../map/NetworkMap";
import type { Target } from "../map/scene";
import type { AuditCase, AuditData, Failure } from "../shared/data";
import { useKept } from "../shared/kept";
import { positions } from "../shared/lists";
import { List, Panel, Ref } from "../shared/Panel";
import { capital, failureName, figure } from "../shared/words";
import { auditScene } from "./scene";

interface Chosen {
  failure?: Failure;
  lightpaths?: number[];
}

/** An audit's map: each lightpath at its worst, or after the one failure that is clicked. */
export function AuditExplorer({ audit, keep }: { audit: AuditData; keep?: string }) {
  const { network, lightpaths } = audit;
  const [chosen, choose] = useKept<Chosen>(keep && `${keep} selection`, {});
  const { failure } = chosen;
  const effect = failure && audit.failures[failure.kind]?.[failure.index];
  const scene = useMemo(() => auditScene(audit, effect), [audit, effect]);
  const highlight = useMemo(() => ({ failures: failure && [failure] }), [failure]);
  const overloaded = positions(lightpaths).filter((k) => lightpaths[k].worst.shade === audit.shades.length - 1);
  const pick = ({ kind, index }: Target) => choose(kind === "arc" ? { lightpaths: scene.members[index] } : { failure: { kind, index } });
  const clear = () => choose({});
  return (
    <section class="explorer">
      <NetworkMap scene={scene} highlight={highlight} onPick={pick} onGround={clear} keep={keep && `${keep} view`} />
      <Panel onClear={(failure ?? chosen.lightpaths) && clear}>
        {failure && effect ? <Effect audit={audit} failure={failure} effect={effect} /> : (
          <>
            <h3>Worst case</h3>
            <p>Each arc is a lightpath, as wide as its highest utilisation after any single failure.</p>
            <p class="muted hint">Click an arc to see which failure that is. Click a grey fibre or a node to fail it.</p>
            <List title={chosen.lightpaths ? "Lightpaths" : "Above the limit"} items={chosen.lightpaths ?? overloaded}>
              {(k) => <>{lightpaths[k].id}: {lightpaths[k].worst.text}<small>when {lightpaths[k].cause} fails; normally {lightpaths[k].normal.text}</small></>}
            </List>
            <List title="Risk groups" items={positions(network.groups)}>
              {(index) => <Ref kind="group" onClick={() => choose({ failure: { kind: "group", index } })}>{network.groups[index].id}</Ref>}
            </List>
          </>
        )}
      </Panel>
    </section>
  );
}

function Effect({ audit, failure, effect }: { audit: AuditData; failure: Failure; effect: AuditCase }) {
  const { lightpaths, shades } = audit;
  return (
    <>
      <h3>{capital(failureName(audit.network, failure))} fails</h3>
      <p id="verdict">{effect.lost_gbps > 0 ? <b class="bad">{figure(effect.lost_gbps)} Gbps are lost.</b> : <b>No traffic is lost.</b>}</p>
      <List title="Down" name="down" items={effect.down}>{(k) => lightpaths[k].id}</List>
      <h4>Busiest now, and before</h4>
      <table>
        <tbody>
          {effect.busiest.map(({ lightpath, text, shade }) => (
            <tr key={lightpath}>
              <td>{lightpaths[lightpath].id}</td>
              <td class="number">{shade === shades.length - 1 ? <b class="bad">{text}</b> : text}</td>
              <td class="number muted">{lightpaths[lightpath].normal.text}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
