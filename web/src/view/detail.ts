// Levels of detail: a stretch of toolpath with what the screen cannot show left out. Points go by Douglas and
// Peucker's method, and where layers are thinner than pixels, one smooth band stands for several.
import { Role } from '../core/api';
import type { Moment, Toolpath } from '../core/toolpath';

/** In pixels. */
const MAX_ERROR = 0.4;
const THINNEST_LAYER = 1.5;
const MAX_BAND_HEIGHT = 4.5;
/** A change of overhang this large counts as much as the greatest error, so that a short bad spot keeps its colour. */
const OVERHANG_STEP = 0.15;

/** Entry i describes the move that ends at point i. A travel has no width. */
export interface Course {
  x: number[];
  y: number[];
  z: number[];
  width: number[];
  thickness: number[];
  /** For a band of merged layers, how far to the left of its top its foot lies. A single bead has none. */
  lean: (number | undefined)[];
  /** The toolpath's move that ends there. */
  move: number[];
}

export interface Detail {
  pixelMm: number;
  /** How many layers of a wall are drawn as one. */
  stride: number;
  /** Merged layers are counted down from this one, so that the rim is where it belongs. */
  topLayer: number;
}

/** How much of the print is shown. */
export interface Extent {
  layer: number;
  moment: Moment;
}

export const strideFor = (pixelMm: number, layerMm: number) =>
  layerMm < THINNEST_LAYER * pixelMm ? Math.floor((MAX_BAND_HEIGHT * pixelMm) / layerMm) : 1;

/** Floors, lids and skirts may be one layer thick, so they are never merged. */
const mayMerge = (role: number) => role === Role.wall || role === Role.link || role === Role.support;

/** Calls `keep`, in order, for each point after `first` that the line needs to stay within the tolerance. */
function simplify(path: Toolpath, first: number, last: number, tolerance: number, keep: (move: number) => void): void {
  const { x, y, z, width, overhang } = path;
  const ends = [last];
  for (let from = first; ends.length > 0;) {
    const to = ends[ends.length - 1];
    const dx = x[to] - x[from];
    const dy = y[to] - y[from];
    const dz = z[to] - z[from];
    const span = dx * dx + dy * dy + dz * dz || 1;
    let worst = tolerance ** 2;
    let split = 0;
    for (let at = from + 1; at < to; at++) {
      const px = x[at] - x[from];
      const py = y[at] - y[from];
      const pz = z[at] - z[from];
      const share = Math.min(Math.max((px * dx + py * dy + pz * dz) / span, 0), 1);
      const flank = (width[at] - width[from + 1] - share * (width[to] - width[from + 1])) / 2;
      const shade = overhang ? ((overhang[at] - overhang[to]) / OVERHANG_STEP) * tolerance : 0;
      const error = (px - share * dx) ** 2 + (py - share * dy) ** 2 + (pz - share * dz) ** 2 + flank ** 2 + shade ** 2;
      if (error > worst) {
        worst = error;
        split = at;
      }
    }
    if (split) ends.push(split);
    else {
      keep((from = to));
      ends.pop();
    }
  }
}

/**
 * Finds the turn of the same path that lies `stride` layers under the move `start`. Returns a function that gives, for
 * each move from there in order, how far to its left that turn lies.
 */
function followFoot({ x, y, layer, width }: Toolpath, start: number, stride: number): (move: number) => number {
  let last = start - 1;
  while (last > 0 && layer[last] > layer[start] - stride && layer[last] <= layer[last + 1]) last--;
  let first = last;
  while (first > 1 && layer[first - 1] === layer[last]) first--;
  if (first < 1 || layer[last] >= layer[start]) return () => 0;
  let near: number | undefined;
  return (move) => {
    const distance = (at: number) => (x[at] - x[move]) ** 2 + (y[at] - y[move]) ** 2;
    const nearer = (a: number, b: number) => (distance(b) < distance(a) ? b : a);
    const reach = stride * width[move]; // a wall that leans further has gaps of its own
    let at = near ?? first;
    // The foot is followed from point to point, and sought afresh only where that loses it.
    for (const step of [1, -1])
      while (at + step >= first && at + step <= last && nearer(at, at + step) !== at) at += step;
    if (distance(at) > reach ** 2) for (let other = first; other <= last; other++) at = nearer(at, other);
    near = at;
    const [dx, dy] = [x[move] - x[move - 1], y[move] - y[move - 1]];
    const left = (dx * (y[at] - y[move]) - dy * (x[at] - x[move])) / Math.hypot(dx, dy);
    return Math.abs(left) <= reach ? left : 0;
  };
}

/** Returns the beads of the moves from `first` to `last`. */
export function coarsen(path: Toolpath, first: number, last: number, detail: Detail, extent: Extent): Course {
  const course: Course = { x: [], y: [], z: [], width: [], thickness: [], lean: [], move: [] };
  const { role, layer } = path;
  const { index: underWay, share } = extent.moment;
  const end = Math.min(last, underWay);
  const isDrawn = (move: number) =>
    path.width[move] > 0 &&
    layer[move] <= extent.layer &&
    (!mayMerge(role[move]) || (detail.topLayer - layer[move]) % detail.stride === 0);
  const add = (move: number, isBead: boolean, lean?: number) => {
    const rest = move === underWay ? 1 - share : 0;
    for (const axis of ['x', 'y', 'z'] as const) {
      course[axis].push(path[axis][move] - (rest && rest * (path[axis][move] - path[axis][move - 1])));
    }
    const merged = lean === undefined ? 1 : detail.stride;
    course.width.push(isBead ? path.width[move] : 0);
    course.thickness.push(Math.min(merged * path.thickness[move], Math.max(path.z[move], path.thickness[move])));
    course.lean.push(lean);
    course.move.push(move);
  };

  for (let move = first; move <= end; move++) {
    if (!isDrawn(move)) continue;
    const start = move - 1;
    if (course.move.at(-1) !== start) add(start, false);
    while (move < end && move + 1 !== underWay && role[move + 1] === role[move] && layer[move + 1] === layer[move])
      move++;
    const leanAt = detail.stride > 1 && mayMerge(role[move]) ? followFoot(path, start + 1, detail.stride) : undefined;
    simplify(path, start, move, MAX_ERROR * detail.pixelMm, (kept) => add(kept, true, leanAt?.(kept)));
  }
  return course;
}
