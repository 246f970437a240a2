// The numbers of onecoil.h's enums, and the parts of its JSON outputs that the page reads.

export const Status = { ok: 0, usage: 1, format: 3, unprintable: 5, unsafe: 6, memory: 7 } as const;
export const SettingsOutput = { ini: 0, json: 1, table: 2 } as const;
export const ModelOutput = { json: 0, stl: 2 } as const;
export const PlanOutput = { gcode: 0, report: 1, preview: 3, polylines: 4, supportGcode: 5, supportStl: 6 } as const;
export const PartsOutput = { json: 0, picture: 2 } as const;
export const ToolpathKind = { shell: 0, supports: 1 } as const;
export const Role = { travel: 0, skirt: 5, support: 6 } as const;

export const isShellRole = (role: number) => role !== Role.travel && role !== Role.skirt && role !== Role.support;

export class CoreError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export type Point = [x: number, y: number, z: number];
export type Value = number | boolean | string;

export interface Setting {
  name: string;
  group: string;
  label: string;
  type: 'number' | 'whole' | 'flag' | 'choice' | 'text';
  unit: string;
  default: Value;
  help: string;
  /** Whether it belongs to one job, and so stays out of profiles. */
  job: boolean;
  min?: number;
  choices?: string[];
  multiline?: boolean;
}

/** Every setting's value. Those that the page itself needs are named. */
export interface Values extends Record<string, Value> {
  printer_name: string;
  printer_notes: string;
  bed_shape: 'rectangle' | 'round';
  bed_origin: 'corner' | 'centre';
  bed_x: number;
  bed_y: number;
  bed_z: number;
  nozzle_tip_radius: number;
  nozzle_body_radius: number;
  nozzle_cone_height: number;
  nozzle_length: number;
  carriage_radius: number;
  bead_width: number;
  min_layer_height: number;
  max_layer_height: number;
  scale: number;
  height: number;
  up: string;
  rotate_x: number;
  rotate_y: number;
  rotate_z: number;
}

export interface ModelInfo {
  format: string;
  triangles: number;
  size: Point;
}

export interface Break {
  end: Point;
  start: Point;
  message: string;
}

export interface Report {
  paths: number;
  optimal: boolean;
  layer_by_layer_paths: number;
  layers: number;
  minutes: number;
  volume_mm3: number;
  grams: number;
  supports: unknown[];
  support_minutes: number;
  support_grams: number;
  size: Point;
  /** How to read a test print. */
  instructions: string;
  warnings: string[];
  breaks: Break[];
  pauses: { message: string; minute: number }[];
}
