// Turns a course into one tube of six-sided rings, in printing order. Between beads the tube shrinks to a line,
// which has no area, so that any stretch of the print is one range of triangles.
import type { Course } from './detail';

export const RING_SIDES = 6;
/** The sides of a ring that are drawn, each by its first corner. A band needs only its top and its flanks. */
export const SIDES = { bead: [0, 1, 2, 3, 4, 5], band: [1, 3, 5] };

export interface Beads {
  positions: Float32Array<ArrayBuffer>;
  normals: Int8Array<ArrayBuffer>;
  /** For each ring, the toolpath's move that lays it. */
  moves: Uint32Array<ArrayBuffer>;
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
/** A move longer than both of these gets a ring near its start, so that its neighbour's colour does not smear. */
const LONG_MOVE = { widths: 3, pixels: 40 };
export const MAX_RINGS_PER_MOVE = 6;

const isBead = (path: Course, move: number) => move > 0 && move < path.x.length && path.width[move] > 0;
const flatLength = (path: Course, move: number) =>
  Math.sqrt((path.x[move] - path.x[move - 1]) ** 2 + (path.y[move] - path.y[move - 1]) ** 2);

function headingOf(path: Course, move: number): Heading {
  const length = flatLength(path, move);
  if (length === 0) return [1, 0];
  return [(path.x[move] - path.x[move - 1]) / length, (path.y[move] - path.y[move - 1]) / length];
}

/** Returns the heading of the joint between this move and the next, or nothing where they cannot share a ring. */
function mitre(path: Course, move: number): Heading | undefined {
  if (!isBead(path, move + 1)) return undefined;
  const [a, b] = [headingOf(path, move), headingOf(path, move + 1)];
  const cosine = a[0] * b[0] + a[1] * b[1];
  return cosine < SHARPEST_MITRE ? undefined : [(a[0] + b[0]) / (1 + cosine), (a[1] + b[1]) / (1 + cosine)];
}

function visitRings(path: Course, pixelMm: number, visit: (ring: Ring) => void): void {
  let joined = false;
  for (let move = 1; move < path.x.length; move++) {
    if (!isBead(path, move)) continue;
    const heading = headingOf(path, move);
    if (!joined) for (const end of [-1, -END_SHOULDER, 0]) visit({ move, share: 0, heading, end });
    const length = flatLength(path, move);
    const isLong = length > Math.max(LONG_MOVE.widths * path.width[move], LONG_MOVE.pixels * pixelMm);
    if (joined && isLong) visit({ move, share: path.width[move] / length, heading, end: 0 });
    const joint = mitre(path, move);
    joined = joint !== undefined;
    if (joint) visit({ move, share: 1, heading: joint, end: 0 });
    else for (const end of [0, END_SHOULDER, 1]) visit({ move, share: 1, heading, end });
  }
}

function beadCorner(corner: number, halfWidth: number, halfThickness: number) {
  const up = UP[corner];
  const reach = up ? Math.max(halfWidth - halfThickness, halfWidth / 2) : halfWidth;
  const normal = { side: up ? SHOULDER_NORMAL.side : 1, up: up * SHOULDER_NORMAL.up };
  return { left: SIDE[corner] * reach, up: up * halfThickness, normal };
}

/** A band's section is a parallelogram. Each top corner is there twice: for the flank, and for the top. */
function bandCorner(corner: number, halfWidth: number, halfThickness: number, lean: number) {
  const isFoot = UP[corner] < 0;
  const slant = Math.sqrt(lean * lean + 4 * halfThickness * halfThickness);
  const normal =
    UP[corner] > 0 ? SHOULDER_NORMAL : { side: (2 * halfThickness) / slant, up: (SIDE[corner] * lean) / slant };
  return { left: SIDE[corner] * halfWidth + (isFoot ? lean : 0), up: isFoot ? -halfThickness : halfThickness, normal };
}

function placeRing(beads: Beads, index: number, path: Course, { move, share, heading, end }: Ring): void {
  const along = (values: number[]) => values[move - 1] + share * (values[move] - values[move - 1]);
  const [halfWidth, halfThickness] = [path.width[move] / 2, path.thickness[move] / 2];
  const [dx, dy] = heading;
  const girth = Math.sqrt(1 - end * end);
  const x = along(path.x) + dx * end * halfWidth;
  const y = along(path.y) + dy * end * halfWidth;
  const z = along(path.z) - halfThickness;
  const unit = NORMAL_SCALE / Math.hypot(dx, dy);
  const lean = path.lean[move];
  for (let corner = 0; corner < RING_SIDES; corner++) {
    const at = 3 * (index * RING_SIDES + corner);
    const { left, up, normal } =
      lean === undefined
        ? beadCorner(corner, halfWidth, halfThickness)
        : bandCorner(corner, halfWidth, halfThickness, lean);
    beads.positions[at] = x - dy * left * girth;
    beads.positions[at + 1] = y + dx * left * girth;
    beads.positions[at + 2] = z + (girth > 0 ? up : 0);
    beads.normals[at] = unit * normal.side * (dx * end - dy * SIDE[corner] * girth);
    beads.normals[at + 1] = unit * normal.side * (dy * end + dx * SIDE[corner] * girth);
    beads.normals[at + 2] = NORMAL_SCALE * normal.up;
  }
  beads.moves[index] = path.move[move];
}

export function tubeIndices(ringCount: number, sides: number[]): Uint32Array<ArrayBuffer> {
  const indices = new Uint32Array(Math.max(ringCount - 1, 0) * sides.length * 6);
  let at = 0;
  for (let first = 0; at < indices.length; first += RING_SIDES) {
    for (const corner of sides) {
      const [a, b] = [first + corner, first + ((corner + 1) % RING_SIDES)];
      for (const vertex of [a, b, b + RING_SIDES, a, b + RING_SIDES, a + RING_SIDES]) indices[at++] = vertex;
    }
  }
  return indices;
}

export function buildBeads(path: Course, pixelMm: number): Beads {
  const rings: Ring[] = [];
  visitRings(path, pixelMm, (ring) => rings.push(ring));
  const beads: Beads = {
    positions: new Float32Array(3 * RING_SIDES * rings.length),
    normals: new Int8Array(3 * RING_SIDES * rings.length),
    moves: new Uint32Array(rings.length),
  };
  rings.forEach((ring, index) => placeRing(beads, index, path, ring));
  return beads;
}
