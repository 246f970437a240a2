// Prints that would fall under their own weight.
import { expect, test } from 'vitest';
import type { Report } from '../src/core/api';
import { Visit } from './support/visit';

test.each(['Wide bowl', 'Flat vase'])('the example %s is shown to fall, and a button cures it', async (example) => {
  const visit = await Visit.small({ draws: true });
  await visit.pick(example);
  expect(await visit.text('#standing')).toContain('Falls');
  expect(await visit.text('#notices')).not.toContain('=');
  await visit.page.getByRole('radiogroup').getByText('Margin').click();
  const upright = await visit.pixels();
  expect(upright.red).toBeGreaterThan(100);
  await visit.button('Show how it falls').click();
  expect(await visit.pixels()).not.toEqual(upright);

  await visit.page.locator('.notice.danger', { hasText: 'Show how it falls' }).getByRole('button').first().click();
  const { collapse, cure } = await visit.report<Report>();
  expect(collapse?.margin).toBeGreaterThanOrEqual(1.5);
  expect(cure?.means).toBeDefined();
  expect(await visit.text('#cure-text')).toMatch(/^[^=]*costs \+/);
  expect((await visit.pixels()).red).toBe(0);
});

test("an example's made-up clay leaves with it, and never takes the place of a measured one", async () => {
  const visit = await Visit.small();
  await visit.pick('Wide bowl');
  expect(await visit.text('#settings')).toContain('made-up');
  expect((await visit.download('Save profile')).bytes.toString()).toMatch(/^stiffness = 0$/m);
  await visit.button('Undo').click();
  await visit.unfold('Material');
  expect(await visit.values('Stiffness')).toEqual(['0']);
  await visit.type('Stiffness', '900');
  await visit.pick('Wide bowl');
  expect(await visit.values('Stiffness')).toEqual(['900']);
  expect(await visit.text('#settings')).not.toContain('made-up');
});

test('the heights at which the test prints fell give the material its strength', async () => {
  const visit = await Visit.small();
  await visit.button('Set up a printer').click();
  await visit.page.locator('#to-clay').click();
  await visit.unfold('Measure wet strength');
  expect((await visit.download('Download the wall test')).name).toBe('wall-test.gcode');
  await visit.field('Wall fell at').fill('70');
  await visit.button('Work out the strength').click();
  await visit.page.locator('#fit-status', { hasNotText: 'Fitting' }).waitFor();
  await visit.button('Finish').click();
  // Greenhill's height for a free wall, solved for the modulus in kPa.
  const modulus = ((0.07 / 1.98635) ** 3 * 12 * (1 - 0.3 ** 2) * 1900 * 9.81) / 0.006 ** 2 / 1000;
  expect(Number((await visit.values('Stiffness'))[0]) / modulus).toBeCloseTo(1, 0);
});
