// A plan's moves, as the arrays of oc_plan_array. Entry i describes the move that ends at point i.
import type { Handle, Library } from './library';

// In the order of oc_array.
const ARRAYS = ['x', 'y', 'z', 'width', 'thickness', 'role', 'path', 'layer', 'seconds', 'overhang'] as const;

export type Toolpath = Record<(typeof ARRAYS)[number], Float32Array<ArrayBuffer>>;

export function readToolpath(library: Library, plan: Handle, which: number): Toolpath {
  const size = library.call('oc_plan_move_count', plan, which) * Float32Array.BYTES_PER_ELEMENT;
  const read = (array: number) => (size ? library.fill(size, 'oc_plan_array', plan, which, array) : new ArrayBuffer(0));
  return Object.fromEntries(ARRAYS.map((name, array) => [name, new Float32Array(read(array))])) as Toolpath;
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
