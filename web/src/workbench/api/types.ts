// The JSON of docs/api.md.
import type { AuditData, Network, PlanData } from "../../shared/data";

export interface State {
  version: number;
  folder: string;
  runs_at_once: number;
  trouble?: string;
  scenarios: Scenario[];
}

export interface Scenario {
  id: string;
  name: string;
  changed: string;
  files: { name: string; role: string }[];
  reading: Reading;
  settings: Settings;
  edits: string[];
  undone: string[];
  revision: string;
  runs: Run[];
}

export interface Choice {
  role: string;
  name: string;
}

export interface Reading {
  columns?: Choice[];
  sheets?: Choice[];
  period?: string;
  peak_percent?: number;
  gravity_gbps?: number;
  total_gbps?: number;
  demand_scale?: number;
  lsp_gbps?: number;
  capacity_gbps?: number;
  max_fill_percent?: number;
  transponder?: number | null;
  ip_interface?: number | null;
  oxc_port?: number | null;
  optics?: string;
  links_installed?: boolean;
  keep_parallel?: boolean;
}

export interface Settings {
  scheme: string;
  sharing?: string;
  best_effort?: boolean;
  method: string;
  seconds: number;
  iterations?: number;
  workers?: number;
  start?: string;
  max_changes?: number | null;
  years?: number;
  growth_percent?: number | null;
  discount_percent?: number;
}

export interface Patch {
  name?: string;
  reading?: Reading;
  settings?: Partial<Settings>;
}

export type RunKind = "solve" | "audit" | "grow" | "show";

export interface Run {
  number: number;
  kind: RunKind;
  title: string;
  state: "waiting" | "running" | "done" | "stopped" | "failed";
  result?: string;
  plans?: { year?: string; content: string }[];
  error?: string;
  best_effort_helps?: boolean;
  revision: string;
  command: string;
}

export interface Progress {
  scenario: string;
  run: number;
  step?: string;
  phase?: string;
  seconds: number;
  best: number;
  bound: number;
  gap_percent?: number;
  trace: [seconds: number, best: number, bound: number][];
}

export interface Row {
  line: number;
  cells: string[];
  faulty?: boolean;
}

export interface SourceTable {
  file: string;
  sheet: string;
  role: string;
  roles: string[];
  column_roles: string[];
  columns: { name: string; role: string; used: boolean }[];
  rows: Row[];
  all_rows: number;
  all_columns: number;
}

export interface Instance {
  network: Network;
  demands: { a: number; b: number; class?: string; gbps: number; lsps: number }[];
  installed: { id: string; rate?: string; metric?: number; route: number[]; route_links: number[]; backup_links?: number[] }[];
  classes?: string[];
  rates?: string[];
}

export interface Fault {
  message: string;
  field?: string;
  excerpt?: Row[];
  in_edits?: boolean;
}

/** What has come of reading a scenario's files. */
export interface Opened {
  revision: string;
  summary?: string;
  instance?: Instance;
  fault?: Fault;
  notes?: string[];
  periods?: string[];
  tables?: SourceTable[];
}

export type Edit =
  | { add_node: { id: string; lon?: number; lat?: number; optical_only: boolean } }
  | { remove_node: string }
  | { add_link: { a: string; b: string; km?: number; rent?: number } }
  | { remove_link: { a: string; b: string; id?: string } }
  | { set_demand: { a: string; b: string; class: string; gbps?: number } }
  | { scale_traffic: number }
  | { set_risk_group: { id: string; links?: [string, string][]; link_ids?: string[] } }
  | { install: { route: string[]; rate: string; metric?: number }[] }
  | { uninstall: string[] };

export interface Chart {
  title: string;
  svg: string;
}

export interface Table {
  header: string[];
  numeric: boolean[];
  rows: string[][];
}

export interface Section {
  title: string;
  caption: string;
  charts?: Chart[];
  table?: Table;
}

export interface Summary {
  network: string;
  warning?: string;
  tiles: { label: string; value: string; detail: string; warning?: boolean }[];
  charts?: Chart[];
  sections?: Section[];
}

export interface ShownPlan {
  content: string;
  summary: Summary;
  notes?: string[];
  plan: PlanData;
}

export interface ShownAudit {
  summary: Summary;
  notes?: string[];
  audit: AuditData;
}

/** What one plan has that the other has not. */
export interface Side {
  nodes?: number[];
  links?: number[];
  lightpaths?: number[];
  more_wavelengths: number[];
}

export interface Difference {
  figures: Table;
  cost: string;
  work: string;
  sides: [Side, Side];
  notes?: string[];
}
