// Whatever goes wrong is said in plain words, and the page goes on working.
import { expect, test } from 'vitest';
import { asObj, tubes } from './support/models';
import { scratchFile } from './support/program';
import { Visit } from './support/visit';

test('a broken file offers no old G-code, and the next file works', async () => {
  const visit = await Visit.withTubes(1, 20);
  await visit.drop('<b>letter.stl', 'Dear potter,');
  expect(await visit.text('#failure')).toContain('cannot be read');
  expect(await visit.text('#model-name')).toBe('<b>letter.stl');
  expect(await visit.button('Download G-code').isVisible()).toBe(false);
  await visit.upload('Open a model', scratchFile('tube.obj', asObj(tubes(1, 30))));
  await visit.page.locator('#layers', { hasText: '30' }).waitFor();
  expect(await visit.settled()).toBe('planned');
});

test('a model too tall for the printer is offered a height that fits', async () => {
  const visit = await Visit.withTubes(1, 500);
  expect(await visit.text('#failure')).toContain('does not fit');
  expect(await visit.text('#failure')).not.toContain('--');
  await visit.page.getByRole('button', { name: /^Make it/ }).click();
  expect(await visit.settled()).toBe('planned');
  expect(Number(await visit.field('Height').inputValue()) / 390).toBeCloseTo(1, 1);
});

test('a bad value or profile is refused where it was given, and changes nothing', async () => {
  const visit = await Visit.withTubes(1, 20);
  await visit.type('Layer height', '-3');
  expect(await visit.text('.field:has(#setting-layer_height) .problem')).toMatch(/“Layer height”.*0\.02/);
  await visit.upload('Load profile', scratchFile('typo.ini', 'bead_widht = 4\n'));
  await visit.page.locator('#printer-problem', { hasText: /typo\.ini.*bead_widht/ }).waitFor();
  expect(await visit.settled()).toBe('planned');
  expect(await visit.text('#layers')).toBe('20');
});

test('without WebGL or storage, the page still plans and gives a picture', async () => {
  const visit = await Visit.start({}, () => {
    HTMLCanvasElement.prototype.getContext = () => null;
    for (const name of ['localStorage', 'indexedDB']) Object.defineProperty(window, name, { value: undefined });
  });
  await visit.drop('tube.obj', asObj(tubes(1, 20)));
  expect(await visit.text('#no-webgl')).toContain('cannot draw in 3D');
  expect((await visit.download('Picture')).bytes.subarray(1, 4).toString()).toBe('PNG');
});
