// The numbers of onecoil.h's enums, and the parts of its JSON outputs that the page reads.

export const Status = { ok: 0, usage: 1, format: 3, unprintable: 5, unsafe: 6, memory: 7 } as const;
export const SettingsOutput = { ini: 0, json: 1, table: 2, importJson: 5 } as const;
export const ModelOutput = { json: 0, stl: 2 } as const;
export const SceneOutput = { json: 0, layout: 1, project: 2 } as const;
export const SCENE_PICTURE = -1;
export const PlanOutput = {
  gcode: 0,
  report: 1,
  preview: 3,
  polylines: 4,
  supportGcode: 5,
  supportStl: 6,
  gcode3mf: 7,
  supportGcode3mf: 8,
} as const;
export const CheckOutput = { json: 0 } as const;
export const PartsOutput = { json: 0, picture: 2 } as const;
export const ToolpathKind = { shell: 0, supports: 1 } as const;
export const Role = { travel: 0, wall: 1, link: 2, skirt: 5, support: 6 } as const;

export const isShellRole = (role: number) => role !== Role.travel && role !== Role.skirt && role !== Role.support;

export interface Remedy {
  label: string;
  /** Values by the setting's name. The key `model` is no setting: it is the index of the model that they are for. */
  set: Record<string, string>;
}

export interface Notice {
  code: string;
  severity: 'info' | 'warning' | 'danger';
  message: string;
  remedies: Remedy[];
  at?: Point;
}

export class CoreError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly notice?: Notice,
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
  scope: 'printer' | 'material' | 'piece';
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
  keep_out_x: number;
  keep_out_y: number;
  keep_out_width: number;
  keep_out_depth: number;
  nozzle_diameter: number;
  nozzle_tip_radius: number;
  nozzle_body_radius: number;
  nozzle_cone_height: number;
  nozzle_length: number;
  carriage_radius: number;
  bead_width: number;
  min_layer_height: number;
  max_layer_height: number;
  base_layers: number;
  texture: string;
  texture_wave: string;
  shrinkage: number;
  shrinkage_z: number;
  cartridge_ml: number;
  scale: number;
  height: number;
}

export interface Imported {
  source: string;
  guessed: { name: string; value: Value; reason: string }[];
  notices: Notice[];
}

export interface ModelInfo {
  format: string;
  triangles: number;
  size: Point;
}

/** One copy of a model, as it stands on the bed. */
export interface Placed {
  index: number;
  size: Point;
  place: [x: number, y: number];
  /** Row by row, the 3 × 4 map from the model to the bed. */
  placement: number[];
}

export interface Break {
  end: Point;
  start: Point;
  message: string;
}

export interface Collapse {
  verdict: 'stands' | 'falls' | 'unknown';
  margin: number | null;
  height_mm: number | null;
  range_mm: [low: number, high: number] | null;
  move: number | null;
}

export interface Cure {
  means: string;
  description: string;
  minutes: number;
  grams: number;
}

/** What both a plan and a checked file have. */
export interface Figures {
  paths: number;
  minutes: number;
  volume_mm3: number;
  grams: number;
  notices: Notice[];
}

export interface Report extends Figures {
  optimal: boolean;
  layer_by_layer_paths: number;
  layers: number;
  supports: unknown[];
  support_minutes: number;
  support_grams: number;
  size: Point;
  models?: Placed[];
  /** How to read a test print. */
  instructions: string;
  breaks: Break[];
  pauses: { message: string; minute: number }[];
  coverage?: { left_out_points: number[]; added_points: number[]; point_spacing_mm: number } | null;
  collapse?: Collapse | null;
  cure?: (Cure & { options: (Cure & { works: boolean })[] }) | null;
}

export interface Findings extends Figures {
  passed: boolean;
  faults: { code: string; line: number; at: Point; message: string }[];
}
