import { Box3, Triangle, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { momentAt, type Toolpath } from '../src/core/toolpath';
import { type Beads, buildBeads, SIDES, tubeIndices } from '../src/view/beads';
import { coarsen, strideFor } from '../src/view/detail';

const [WIDTH, THICKNESS] = [6, 2];

/** One layer. Each move is x, y and whether it lays a bead, and takes a second. */
function layer(...moves: [number, number, boolean][]): Toolpath {
  const each = (value: (move: (typeof moves)[number], index: number) => number) => Float32Array.from(moves.map(value));
  const zeros = each(() => 0);
  return {
    x: each(([x]) => x),
    y: each(([, y]) => y),
    z: each(() => THICKNESS),
    width: each(([, , lays]) => (lays ? WIDTH : 0)),
    thickness: each(([, , lays]) => (lays ? THICKNESS : 0)),
    role: each(([, , lays]) => Number(lays)),
    seconds: each((_, index) => index),
    path: zeros,
    layer: zeros,
    overhang: zeros,
  };
}

const WHOLE = { layer: Infinity, moment: { index: Infinity, share: 1 } };
const FINE = { pixelMm: 0.01, stride: 1, topLayer: 0 };
const beadsOf = (path: Toolpath) => buildBeads(coarsen(path, 1, path.x.length - 1, FINE, WHOLE), FINE.pixelMm);

function trianglesOf({ positions, moves }: Beads): Triangle[] {
  const indices = tubeIndices(moves.length, SIDES.bead);
  const corner = (at: number) => new Vector3().fromArray(positions, 3 * indices[at]);
  return Array.from(
    { length: indices.length / 3 },
    (_, t) => new Triangle(corner(3 * t), corner(3 * t + 1), corner(3 * t + 2)),
  );
}

test('a bead has its real width, hangs below the tip, and faces outward', () => {
  const beads = beadsOf(layer([0, 0, false], [50, 0, true]));
  const box = new Box3().setFromArray(beads.positions);
  expect(box.min.toArray()).toEqual([-WIDTH / 2, -WIDTH / 2, 0]);
  expect(box.max.toArray()).toEqual([50 + WIDTH / 2, WIDTH / 2, THICKNESS]);
  const volume = trianglesOf(beads).reduce((sum, { a, b, c }) => sum + a.dot(b.clone().cross(c)) / 6, 0);
  const section = WIDTH * THICKNESS - THICKNESS ** 2 / 2;
  expect(volume).toBeGreaterThan(50 * section);
  expect(volume).toBeLessThan((50 + WIDTH) * section);
});

test('nothing is drawn along a travel', () => {
  const triangles = trianglesOf(beadsOf(layer([0, 0, false], [20, 0, true], [80, 0, false], [100, 0, true])));
  const crossing = triangles.filter(({ a, b, c }) => Math.min(a.x, b.x, c.x) < 50 && Math.max(a.x, b.x, c.x) > 50);
  expect(crossing.length).toBeGreaterThan(0);
  for (const triangle of crossing) expect(triangle.getArea()).toBe(0);
});

test('a turn-around makes no spike', () => {
  const { positions } = beadsOf(layer([0, 0, false], [50, 0, true], [0, 1, true]));
  expect(new Box3().setFromArray(positions).max.x).toBeCloseTo(50 + WIDTH / 2);
});

test('a moment lies within the move that is under way', () => {
  const times = Float32Array.of(0, 2, 2, 6);
  expect(momentAt(times, 1)).toEqual({ index: 1, share: 0.5 });
  expect(momentAt(times, 3)).toEqual({ index: 3, share: 0.25 });
  expect(momentAt(times, 9)).toEqual({ index: 3, share: 1 });
});

test('from afar, a finely layered cylinder keeps its outline and its height in a fiftieth of the points', () => {
  const [layers, points, radius, layerMm, pixelMm] = [100, 1000, 50, 0.1, 0.4];
  const moves = Array.from({ length: layers * points + 1 }, (_, move): [number, number, boolean] => {
    const angle = (2 * Math.PI * move) / points;
    return [radius * Math.cos(angle), radius * Math.sin(angle), move > 0];
  });
  const path = layer(...moves);
  path.layer = path.x.map((_, move) => Math.max(Math.ceil(move / points) - 1, 0));
  path.z = path.layer.map((number) => (number + 1) * layerMm);
  path.thickness.fill(layerMm);
  const detail = { pixelMm, stride: strideFor(pixelMm, layerMm), topLayer: layers - 1 };
  const { x, y, z, width, thickness } = coarsen(path, 1, moves.length - 1, detail, WHOLE);
  expect(x.length).toBeLessThan(moves.length / 50);
  const beads = [...x.keys()].filter((at) => width[at] > 0);
  for (const at of beads) {
    expect(radius - Math.hypot(x[at] + x[at - 1], y[at] + y[at - 1]) / 2).toBeLessThan(pixelMm / 2);
  }
  const courses = new Map(beads.map((at) => [z[at], thickness[at]]));
  expect([...courses.values()].reduce((sum, one) => sum + one)).toBeCloseTo(layers * layerMm, 3);
});

test('a bead under way ends at the nozzle', () => {
  const path = layer([0, 0, false], [10, 0, true], [50, 0, true]);
  expect(coarsen(path, 1, 2, FINE, { layer: 0, moment: { index: 2, share: 0.25 } }).x.at(-1)).toBe(20);
});
