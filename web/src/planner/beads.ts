// Turns a toolpath into one tube of six-sided rings, in printing order. Between beads the tube shrinks to a line,
// which has no area, so that any stretch of the print is one range of triangles.
import { Role } from '../core/api';
import type { Toolpath } from '../core/toolpath';

export const RING_SIDES = 6;
export const INDICES_PER_RING = RING_SIDES * 6;

export interface Beads {
  positions: Float32Array<ArrayBuffer>;
  normals: Int8Array<ArrayBuffer>;
  indices: Uint32Array<ArrayBuffer>;
  /** For each ring: the move that lays it, and when. */
  moves: Uint32Array<ArrayBuffer>;
  seconds: Float32Array<ArrayBuffer>;
}

interface Ring {
  move: number;
  /** Where on the move it stands: 0 at the start, 1 at the end. */
  share: number;
  /** The direction of the bead, seen from above. Longer than 1 at a mitre. */
  heading: Heading;
  /** Where it stands on a rounded end: 0 on the bead itself, 1 at the front tip, -1 at the back tip. */
  end: number;
}

type Heading = readonly [x: number, y: number];

// The bead's section, counter-clockwise from the left flank: to which side, and up or down.
const SIDE = [1, 1, -1, -1, -1, 1];
const UP = [0, 1, 1, 0, -1, -1];
/** Top and bottom normals lean outward, which softens the grooves that would shimmer from afar. */
const SHOULDER_NORMAL = { side: 0.6, up: 0.8 };
const NORMAL_SCALE = 127;
/** Past the turn with this cosine, a mitre would make a spike, so the bead ends and starts again. */
const SHARPEST_MITRE = 0.5;
const END_SHOULDER = 0.7;
/** A move longer than this many widths gets a ring near its start, so that its neighbour's colour does not smear. */
const LONG_MOVE = 3;

const isBead = (path: Toolpath, move: number) => move > 0 && move < path.x.length && path.role[move] !== Role.travel;
const flatLength = (path: Toolpath, move: number) =>
  Math.hypot(path.x[move] - path.x[move - 1], path.y[move] - path.y[move - 1]);

function headingOf(path: Toolpath, move: number): Heading {
  const length = flatLength(path, move);
  if (length === 0) return [1, 0];
  return [(path.x[move] - path.x[move - 1]) / length, (path.y[move] - path.y[move - 1]) / length];
}

/** Returns the heading of the joint between this move and the next, or nothing where they cannot share a ring. */
function mitre(path: Toolpath, move: number): Heading | undefined {
  if (!isBead(path, move + 1)) return undefined;
  const [a, b] = [headingOf(path, move), headingOf(path, move + 1)];
  const cosine = a[0] * b[0] + a[1] * b[1];
  return cosine < SHARPEST_MITRE ? undefined : [(a[0] + b[0]) / (1 + cosine), (a[1] + b[1]) / (1 + cosine)];
}

function visitRings(path: Toolpath, visit: (ring: Ring) => void): void {
  let joined = false;
  for (let move = 1; move < path.x.length; move++) {
    if (!isBead(path, move)) continue;
    const heading = headingOf(path, move);
    if (!joined) for (const end of [-1, -END_SHOULDER, 0]) visit({ move, share: 0, heading, end });
    const share = path.width[move] / flatLength(path, move);
    if (joined && share < 1 / LONG_MOVE) visit({ move, share, heading, end: 0 });
    const joint = mitre(path, move);
    joined = joint !== undefined;
    if (joint) visit({ move, share: 1, heading: joint, end: 0 });
    else for (const end of [0, END_SHOULDER, 1]) visit({ move, share: 1, heading, end });
  }
}

function placeRing(beads: Beads, index: number, path: Toolpath, { move, share, heading, end }: Ring): void {
  const along = (values: Float32Array) => values[move - 1] + share * (values[move] - values[move - 1]);
  const [halfWidth, halfThickness] = [path.width[move] / 2, path.thickness[move] / 2];
  const [dx, dy] = heading;
  const girth = Math.sqrt(1 - end * end);
  const x = along(path.x) + dx * end * halfWidth;
  const y = along(path.y) + dy * end * halfWidth;
  const z = along(path.z) - halfThickness;
  const unit = NORMAL_SCALE / Math.hypot(dx, dy);
  for (let corner = 0; corner < RING_SIDES; corner++) {
    const at = 3 * (index * RING_SIDES + corner);
    const reach = UP[corner] ? Math.max(halfWidth - halfThickness, halfWidth / 2) : halfWidth;
    beads.positions[at] = x - dy * SIDE[corner] * reach * girth;
    beads.positions[at + 1] = y + dx * SIDE[corner] * reach * girth;
    beads.positions[at + 2] = z + UP[corner] * halfThickness * (girth > 0 ? 1 : 0);
    const outward = unit * (UP[corner] ? SHOULDER_NORMAL.side : 1);
    beads.normals[at] = outward * (dx * end - dy * SIDE[corner] * girth);
    beads.normals[at + 1] = outward * (dy * end + dx * SIDE[corner] * girth);
    beads.normals[at + 2] = NORMAL_SCALE * UP[corner] * SHOULDER_NORMAL.up;
  }
  beads.moves[index] = move;
  beads.seconds[index] = along(path.seconds);
}

function tubeIndices(ringCount: number): Uint32Array<ArrayBuffer> {
  const indices = new Uint32Array(Math.max(ringCount - 1, 0) * INDICES_PER_RING);
  let at = 0;
  for (let first = 0; at < indices.length; first += RING_SIDES) {
    for (let corner = 0; corner < RING_SIDES; corner++) {
      const [a, b] = [first + corner, first + ((corner + 1) % RING_SIDES)];
      for (const vertex of [a, b, b + RING_SIDES, a, b + RING_SIDES, a + RING_SIDES]) indices[at++] = vertex;
    }
  }
  return indices;
}

export function buildBeads(path: Toolpath): Beads {
  let count = 0;
  visitRings(path, () => count++);
  const beads: Beads = {
    positions: new Float32Array(3 * RING_SIDES * count),
    normals: new Int8Array(3 * RING_SIDES * count),
    indices: tubeIndices(count),
    moves: new Uint32Array(count),
    seconds: new Float32Array(count),
  };
  let index = 0;
  visitRings(path, (ring) => placeRing(beads, index++, path, ring));
  return beads;
}
