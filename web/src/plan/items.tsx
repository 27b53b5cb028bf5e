// How the panel lists an LSP and a lightpath.
import { Ref } from "../shared/Panel";
import { endsName, figure, pathName } from "../shared/words";
import type { Plan, Select } from "./plan";

export interface Inspecting {
  plan: Plan;
  select: Select;
}

export function LSPItem({ plan, select, index, detail }: Inspecting & { index: number; detail?: string }) {
  const { id, a, b, gbps } = plan.data.lsps[index];
  const ends = id.includes(plan.network.nodes[a].id) && id.includes(plan.network.nodes[b].id) ? "" : `${endsName(plan.network, a, b)}, `;
  return <><Ref kind="lsp" onClick={() => select({ kind: "lsp", id })}>{id}</Ref> {ends}{figure(gbps)} Gbps{detail && <small>{detail}</small>}</>;
}

/** The words before its protection path are "protected over" unless they are given. An empty text leaves it out. */
export function LightpathItem({ plan, select, index, backupAs = "protected over" }: Inspecting & { index: number; backupAs?: string }) {
  const { id, route, backup, rate } = plan.data.lightpaths[index];
  return (
    <>
      <Ref kind="lightpath" onClick={() => select(plan.selectLightpaths([index]))}>{id}</Ref> {rate && `(${rate}) `}{pathName(plan.network, route)}
      {backup && backupAs && <small>{backupAs} {pathName(plan.network, backup)}</small>}
    </>
  );
}
