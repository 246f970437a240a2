// Drawing pots and textures, and working with several models.
import { expect, test } from 'vitest';
import { radiusAt } from '../src/state/pot';
import { cylinderPot } from './support/models';
import { beadPoints } from './support/program';
import { Visit } from './support/visit';

const MIDDLE = [235, 185];
const radiusOf = ([x, y]: number[]) => Math.hypot(x - MIDDLE[0], y - MIDDLE[1]);

type Layout = { models: { place: number[]; size: number[] }[] };

test('the profile that the editor draws is the one that is printed', async () => {
  const visit = await Visit.small();
  await visit.open('jar.pot', 'onecoil pot 1\nhandle = 30 0\nhandle = 42 30\nhandle = 45 50\nhandle = 35 80\n');
  const handles = [30, 42, 45, 35].map((radius, at) => ({ radius, height: [0, 30, 50, 80][at], isCorner: false }));
  const moves = [...(await visit.gcode()).matchAll(/^G1 X(\S+) Y(\S+) Z(\S+) E/gm)].map((one) =>
    one.slice(1).map(Number),
  );
  for (const [span, height] of [15, 40, 65].entries()) {
    const near = moves.find(([, , z]) => z - 0.5 >= height) ?? []; // the tip is half a layer above the bead's middle
    expect(Math.abs(radiusOf(near) - radiusAt(handles, span, 0.5))).toBeLessThan(0.2);
  }
});

test('the toolpath follows a handle while it is held, and the whole drag is one step to undo', async () => {
  const visit = await Visit.small();
  await visit.open('cup.pot', cylinderPot(30, 40));
  const { mouse } = visit.page;
  const [x, y] = await visit.middleOf(visit.field('Point 2'));
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x, y + 40, { steps: 4 });
  await visit.settled();
  const lowered = await visit.text('#layers');
  expect(Number(lowered)).toBeLessThan(35);
  await mouse.up();
  await visit.page.keyboard.press('Control+z');
  await visit.settled();
  expect(await visit.text('#layers')).toBe('40');
  await visit.button('Redo').click();
  await visit.settled();
  expect(await visit.text('#layers')).toBe(lowered);

  await visit.button('Add a point').click();
  await visit.field('Point 2').press('Shift+ArrowRight');
  await visit.settled();
  expect(await visit.text('#size')).toMatch(/^70 × 70 /);
});

test('an SVG gives the cross-section', async () => {
  const visit = await Visit.small();
  await visit.open('cup.pot', cylinderPot(50, 6));
  await visit.drop(['plan.svg', '<svg xmlns="http://www.w3.org/2000/svg"><rect width="80" height="60"/></svg>']);
  await visit.field('Rounding').fill('0');
  await visit.settled();
  expect(await visit.text('#size')).toBe('80 × 60 × 6 mm'); // the corners are 50 mm from the middle
});

test('a drawn wave shapes the wall', async () => {
  const visit = await Visit.small();
  await visit.open('cup.pot', cylinderPot(40, 20));
  await visit.field('Texture').selectOption('wave');
  const innermost = async () => Math.min(...beadPoints(await visit.gcode()).map(radiusOf));
  expect(await innermost()).toBeLessThan(39.5);
  const [x, y] = await visit.middleOf(visit.page.locator('#wave-sheet svg'));
  await visit.drag([x + 5, y - 10], [170, 0]);
  expect(await innermost()).toBeGreaterThan(39.8); // the inward half is drawn away
});

test('models are copied, turned, dragged, arranged and removed, each by itself', async () => {
  const visit = await Visit.withTubes(1, 20, { draws: true });
  await visit.look('Move models');
  await visit.drag(await visit.middleOf(visit.page.locator('#view')), [60, 0]);
  const [moved] = (await visit.report<Layout>()).models;
  expect(moved.place[0]).toBeGreaterThan(MIDDLE[0] + 40);

  await visit.button('Copy').click();
  await visit.unfold('Scale, turn');
  await visit.type('Turn about Z', '45');
  const [first, copy] = (await visit.report<Layout>()).models;
  expect(first).toEqual(moved);
  expect(copy.size[0]).toBeCloseTo(40 * Math.SQRT2, 2);
  await visit.button('Arrange').click();
  expect((await visit.report<Layout>()).models[0].place).not.toEqual(moved.place);
  await visit.button('Remove').click();
  expect((await visit.report<Layout>()).models).toMatchObject([{ place: MIDDLE, size: [40, 40, 20] }]);
});
