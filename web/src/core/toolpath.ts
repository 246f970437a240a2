// A plan's moves, as the arrays of oc_plan_array. Entry i describes the move that ends at point i.
import { Role } from './api';
import type { Handle, Library } from './library';

// The numbers of oc_array.
const ARRAYS = { x: 0, y: 1, z: 2, width: 3, thickness: 4, role: 5, path: 6, layer: 7, seconds: 8 };
const OVERHANG_ARRAY = 9;
const COLLAPSE_ARRAYS = { margin: 10, fallX: 11, fallY: 12, fallZ: 13 };

type Numbers = Float32Array<ArrayBuffer>;
type Arrays<Table> = Record<keyof Table, Numbers>;
export type Toolpath = Arrays<typeof ARRAYS> & { overhang?: Numbers; collapse?: Arrays<typeof COLLAPSE_ARRAYS> };

/** `handles` name the toolpath: a plan and which of its two, or a check. Overhang can take longer than the plan. */
export function readToolpath(
  library: Library,
  kind: 'plan' | 'check',
  handles: Handle[],
  wanted: { overhang?: boolean; collapse?: boolean } = {},
): Toolpath {
  const size = library.call(`oc_${kind}_move_count`, ...handles) * Float32Array.BYTES_PER_ELEMENT;
  const read = (array: number) =>
    size ? new Float32Array(library.fill(size, `oc_${kind}_array`, ...handles, array)) : new Float32Array();
  const readAll = <Table extends Record<string, number>>(table: Table) =>
    Object.fromEntries(Object.entries(table).map(([name, array]) => [name, read(array)])) as Arrays<Table>;
  return {
    ...readAll(ARRAYS),
    overhang: wanted.overhang ? read(OVERHANG_ARRAY) : undefined,
    collapse: wanted.collapse ? readAll(COLLAPSE_ARRAYS) : undefined,
  };
}

/** Returns the print as far as `lastMove`, bent into the shape in which it falls, by up to `reachMm`. */
export function fallen(path: Toolpath, lastMove: number, reachMm: number): Toolpath {
  const { collapse } = path;
  if (!collapse) return path;
  const bent = (values: Numbers, shape: Numbers) => values.map((value, move) => value + reachMm * shape[move]);
  return {
    ...path,
    x: bent(path.x, collapse.fallX),
    y: bent(path.y, collapse.fallY),
    z: bent(path.z, collapse.fallZ),
    width: path.width.slice().fill(0, lastMove + 1),
    role: path.role.slice().fill(Role.travel, lastMove + 1),
  };
}

export interface Moment {
  /** The first entry that comes later, or else the last one. */
  index: number;
  /** How much of the way there from the entry before has passed, 0 to 1. */
  share: number;
}

/** Finds a moment among rising times. */
export function momentAt(times: Float32Array, seconds: number): Moment {
  let [lo, hi] = [1, times.length - 1];
  while (lo < hi) {
    const middle = (lo + hi) >> 1;
    if (times[middle] > seconds) hi = middle;
    else lo = middle + 1;
  }
  const span = times[lo] - times[lo - 1];
  const share = span > 0 ? (seconds - times[lo - 1]) / span : Number(seconds >= times[lo]);
  return { index: lo, share: Math.min(Math.max(share, 0), 1) };
}
