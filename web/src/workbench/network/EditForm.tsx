// What the forms of all tools are made of. The server checks each edit, and says why it refuses one.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

import { capital } from "../../shared/words";
import { api, messageOf } from "../api/calls";
import { useServer } from "../api/server";
import type { Edit, Instance } from "../api/types";
import { Field, type Option, Options } from "../fields";
import type { Picks, SetPicks } from "./picks";

export interface Editing {
  scenario: string;
  instance: Instance;
  picks: Picks;
  setPicks: SetPicks;
}

/** What a form holds, by the names of its inputs. */
export interface Entries {
  text: (name: string) => string;
  number: (name: string) => number | undefined;
}

function entriesOf(form: HTMLFormElement): Entries {
  const data = new FormData(form);
  const text = (name: string) => (data.get(name) as string | null) ?? "";
  return { text, number: (name) => (text(name) === "" ? undefined : Number(text(name))) };
}

interface Props {
  scenario: string;
  /** The text of its button. */
  action: string;
  ready?: boolean;
  /** Set if the edit takes something away. */
  removes?: boolean;
  edit: (entries: Entries) => Edit;
  children?: ComponentChildren;
}

export function EditForm({ scenario, action, ready = true, removes, edit, children }: Props) {
  const { act } = useServer();
  const [refusal, setRefusal] = useState("");
  const [sending, setSending] = useState(false);
  const submit = async (form: HTMLFormElement) => {
    setRefusal("");
    setSending(true);
    await act(api.edit(scenario, edit(entriesOf(form))).catch((error: unknown) => setRefusal(capital(messageOf(error)))));
    setSending(false);
  };
  const onSubmit = (event: Event) => {
    event.preventDefault();
    if (!sending) void submit(event.currentTarget as HTMLFormElement);
  };
  return (
    <form class="edit" onSubmit={onSubmit}>
      {children}
      {refusal && <p class="bad" role="alert">{refusal}</p>}
      <button type="submit" class={removes ? "" : "primary"} disabled={!ready}>{action}</button>
    </form>
  );
}

interface NumberProps {
  label: string;
  name: string;
  value?: number;
  /** What a blank means. Without it, the number is needed. */
  blank?: string;
  least?: number;
}

export function NumberEntry({ label, name, value, blank, least }: NumberProps) {
  return <Field label={label}><input key={value} type="number" name={name} step="any" min={least} defaultValue={value} placeholder={blank} required={!blank} /></Field>;
}

export function SiteList({ label, instance, site, onChange }: { label: string; instance: Instance; site?: number; onChange: (site: number) => void }) {
  const sites = instance.network.nodes.map((node, v): Option => [String(v), node.id]).sort((x, y) => x[1].localeCompare(y[1], undefined, { numeric: true }));
  return (
    <Field label={label}>
      <select value={String(site ?? "")} onChange={(event) => onChange(Number(event.currentTarget.value))}>
        <option value="" disabled>click a site, or choose</option>
        <Options options={sites} />
      </select>
    </Field>
  );
}

/** The two sites that are picked, as lists. */
export function Ends({ instance, picks, setPicks }: Editing) {
  const { sites = [] } = picks;
  return (
    <>
      <SiteList label="From" instance={instance} site={sites.at(0)} onChange={(site) => setPicks({ ...picks, sites: [site, ...sites.slice(1)] })} />
      {sites.length > 0 && <SiteList label="To" instance={instance} site={sites.at(1)} onChange={(site) => setPicks({ ...picks, sites: [sites[0], site] })} />}
    </>
  );
}

export function siteNames({ instance, picks }: Editing): string[] {
  return (picks.sites ?? []).map((v) => instance.network.nodes[v].id);
}
