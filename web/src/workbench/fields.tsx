// Labelled controls for values that the server keeps. The flag beside a label is the name by which notes and errors know it.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface Labelled {
  label: string;
  flag?: string;
}

export function Field({ label, flag, children }: Labelled & { children: ComponentChildren }) {
  return <label class="field"><span>{label}{flag && <code> --{flag}</code>}</span>{children}</label>;
}

export type Option = [value: string, text: string];

export function Options({ options }: { options: Option[] }) {
  return <>{options.map(([value, text], i) => <option key={i} value={value}>{text}</option>)}</>;
}

export function Select({ value, options, onChange, ...labelled }: Labelled & { value: string; options: Option[]; onChange: (value: string) => unknown }) {
  return (
    <Field {...labelled}>
      <select value={value} onChange={(event) => onChange(event.currentTarget.value)}><Options options={options} /></select>
    </Field>
  );
}

export function Check({ label, flag, value, onChange }: Labelled & { value?: boolean; onChange: (value: boolean) => unknown }) {
  return (
    <label class="check">
      <input type="checkbox" checked={Boolean(value)} onChange={(event) => onChange(event.currentTarget.checked)} /> {label}{flag && <code> --{flag}</code>}
    </label>
  );
}

/** Returns the attributes of an input that shows what is being typed, and hands it over when the typing ends. */
export function useTyping(value: string, commit: (typed: string) => Promise<unknown>) {
  const [typed, setTyped] = useState<string>();
  const textOf = (event: Event) => (event.currentTarget as HTMLInputElement).value;
  return {
    value: typed ?? value,
    onInput: (event: Event) => setTyped(textOf(event)),
    onChange: (event: Event) => {
      const text = textOf(event);
      if ((event.currentTarget as HTMLInputElement).reportValidity()) void commit(text).then(() => setTyped((now) => (now === text ? undefined : now)));
    },
  };
}

interface NumberProps extends Labelled {
  value?: number | null;
  /** What a blank means. */
  blank?: string;
  whole?: boolean;
  least?: number;
  onChange: (value: number | null) => Promise<unknown>;
}

export function NumberField({ value, blank, whole, least = 0, onChange, ...labelled }: NumberProps) {
  const typing = useTyping(String(value ?? ""), (text) => onChange(text === "" ? null : Number(text)));
  return <Field {...labelled}><input type="number" min={least} step={whole ? 1 : "any"} placeholder={blank} {...typing} /></Field>;
}
