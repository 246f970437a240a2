// Supports, orientation, splitting and test prints, by way of the examples that show them.
import { unzipSync } from 'fflate';
import { Triangle } from 'three';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { expect, test } from 'vitest';
import { SIDE_MM } from './support/models';
import { Visit } from './support/visit';

test('the mask comes with supports to print first', async () => {
  const visit = await Visit.small();
  await visit.pick('Mask');
  const { name, bytes } = await visit.download('Support G-code');
  expect(name).toBe('mask-supports.gcode');
  expect(bytes.toString()).toContain(';TYPE:Support material');
  const stl = (await visit.download('Support STL')).bytes;
  expect(stl.length).toBe(84 + 50 * stl.readUInt32LE(80));
  await visit.field('Supports').uncheck();
  await visit.settled();
  expect(await visit.button('Support G-code').isVisible()).toBe(false);
  await visit.page
    .locator('.notice')
    .getByRole('button', { name: /support/i })
    .first()
    .click();
  expect(await visit.field('Supports').isChecked()).toBe(true);
});

test('a base that blocks the support is left out by a button', async () => {
  const visit = await Visit.small();
  await visit.pick('Dome');
  await visit.write('Base layers', '2');
  await visit.field('Supports').check();
  await visit.settled();
  await visit.page.locator('#failure:visible, .notice').getByRole('button', { name: /base/i }).click();
  expect((await visit.download('Support G-code')).name).toBe('dome-supports.gcode');
});

test('the tilted vase is stood up to its full 115 mm, and a test print can follow', async () => {
  const visit = await Visit.small();
  await visit.pick('Tilted vase');
  expect(await visit.text('#layers')).toBe('115');
  expect(await visit.text('#paths')).toBe('1');
  await visit.pick('Flow');
  expect((await visit.download('Download G-code')).name).toBe('flow-test.gcode');
});

function areaOf(stl: Uint8Array): number {
  const points = new STLLoader().parse(stl.slice().buffer).getAttribute('position');
  const areas = Array.from({ length: points.count / 3 }, (_, t) =>
    new Triangle().setFromAttributeAndIndices(points, 3 * t, 3 * t + 1, 3 * t + 2).getArea(),
  );
  return areas.reduce((sum, area) => sum + area);
}

test('a tube taller than the printer is split into two parts that add up, and each plans', async () => {
  const visit = await Visit.withTubes(1, 600);
  await visit.page.locator('#failure').getByRole('button', { name: 'Split into parts' }).click();
  const files = unzipSync((await visit.download('Download all parts')).bytes);
  expect(Object.keys(files)).toEqual(['part-1.stl', 'part-2.stl', 'parts.json', 'parts.png']);
  expect((areaOf(files['part-1.stl']) + areaOf(files['part-2.stl'])) / (4 * SIDE_MM * 600)).toBeCloseTo(1, 3);
  for (const part of [1, 2]) {
    if (part > 1) await visit.button('Parts of tubes').click();
    await visit.button(`Plan part ${part}`).click();
    expect((await visit.download('Download G-code')).name).toBe(`tubes-part-${part}.gcode`);
  }
});
