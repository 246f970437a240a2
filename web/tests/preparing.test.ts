// Supports, orientation, splitting and test prints, by way of the examples that show them.
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Visit } from './support/visit';

test('the mask comes with supports to print first', async () => {
  const visit = await Visit.start();
  await visit.pick('Mask');
  const { name, bytes } = await visit.download('Support G-code');
  expect(name).toBe('mask-supports.gcode');
  expect(bytes.toString()).toContain(';TYPE:Support material');
  const stl = (await visit.download('Support STL')).bytes;
  expect(stl.length).toBe(84 + 50 * stl.readUInt32LE(80));
  await visit.field('Supports').uncheck();
  await visit.settled();
  expect(await visit.button('Support G-code').isVisible()).toBe(false);
  await visit.button('Add supports').click();
  expect(await visit.field('Supports').isChecked()).toBe(true);
});

test('the tilted vase is stood up to its full 115 mm, and a test print can follow', async () => {
  const visit = await Visit.start();
  await visit.pick('Tilted vase');
  expect(await visit.text('#layers')).toBe('115');
  expect(await visit.text('#paths')).toBe('1');
  await visit.pick('Flow');
  expect((await visit.download('Download G-code')).name).toBe('flow-test.gcode');
});

test('a tube taller than the printer is split into two parts that each plan', async () => {
  const visit = await Visit.withTubes(1, 600);
  await visit.page.locator('#failure').getByRole('button', { name: 'Split into parts' }).click();
  const files = unzipSync((await visit.download('Download all parts')).bytes);
  expect(Object.keys(files)).toEqual(['part-1.stl', 'part-2.stl', 'parts.json', 'parts.png']);
  let layers = 0;
  for (const part of [1, 2]) {
    if (part > 1) await visit.button('Parts of tubes').click();
    await visit.button(`Plan part ${part}`).click();
    expect(await visit.settled()).toBe('planned');
    layers += Number(await visit.text('#layers'));
  }
  expect(Math.abs(layers - 600)).toBeLessThanOrEqual(1);
});
