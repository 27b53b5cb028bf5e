// What package view sends. Things refer to each other by position.

export type Point = [x: number, y: number];

export interface Site {
  id: string;
  /** Its place in the unit square. */
  at: Point;
  optical_only?: boolean;
}

export interface Link {
  id?: string;
  a: number;
  b: number;
  km: number;
  rent?: number;
  gsnr?: number;
  reserved?: [first: number, last: number][];
}

export interface Network {
  nodes: Site[];
  links: Link[];
  groups: { id: string; links: number[] }[];
  frame?: { west: number; north: number; width: number; height: number };
  land?: string;
}

export type Role = "working" | "spare" | "mixed";

export interface Channel {
  backup?: boolean;
  from: number;
  to: number;
  links: number[];
  km: number;
  slot: number;
  slots: number;
  thz: number;
  ghz: number;
  signal?: [gsnr: number, margin: number];
}

export interface Lightpath {
  id: string;
  role: Role;
  installed?: boolean;
  load: number;
  reserved: number;
  capacity: number;
  rate?: string;
  route: number[];
  backup?: number[];
  route_links: number[];
  backup_links?: number[];
  channels?: Channel[];
}

export interface LSP {
  id: string;
  a: number;
  b: number;
  gbps: number;
  status: string;
  class?: string;
  delay?: [normal: number, worst: number, shortest: number];
  down?: [least: number, most: number];
  working: number[];
  protection: number[];
}

export interface PlanData {
  network: Network;
  band: number;
  nodes: { interfaces: number; ports: number; transponders: number; regenerators: number; transit: number }[];
  links: { wavelengths: number; working: number; spare: number; protection: number; slots: number; band: number }[];
  lightpaths: Lightpath[];
  lsps: LSP[];
}

export type FailureKind = "link" | "node" | "router" | "group";

export interface Failure {
  kind: FailureKind;
  index: number;
}

export type ByFailure<T> = Partial<Record<FailureKind, T[]>>;

/** What some failures do. The first two list lightpaths, and the others LSPs. */
export type Outcome = Partial<Record<"switched" | "down" | "restored" | "rerouted" | "lost" | "exempt" | "contended", number[]>>;

export interface Utilisation {
  text: string;
  shade: number;
}

export interface AuditCase {
  lost_gbps: number;
  down?: number[];
  changed?: [lightpath: number, shade: number][];
  busiest: (Utilisation & { lightpath: number })[];
}

export interface AuditData {
  network: Network;
  shades: string[];
  lightpaths: { id: string; a: number; b: number; normal: Utilisation; worst: Utilisation; cause: string }[];
  failures: ByFailure<AuditCase>;
}
