// Whatever goes wrong is said in plain words, and the page goes on working.
import { expect, test } from 'vitest';
import { asObj, tubes } from './support/models';
import { Visit } from './support/visit';

test('a model too tall for the printer is offered a height that fits', async () => {
  const visit = await Visit.withTubes(1, 500);
  expect(await visit.text('#failure')).toContain('does not fit');
  expect(await visit.text('#failure')).not.toContain('--');
  await visit.button('Shrink it to fit').click();
  expect(await visit.settled()).toBe('planned');
  expect(Number(await visit.text('#layers')) / 390).toBeCloseTo(1, 1);
});

test('a bad value or profile is refused where it was given, and changes nothing', async () => {
  const visit = await Visit.withTubes(1, 20);
  await visit.type('Layer height', '-3');
  expect(await visit.text('.field:has(#setting-layer_height) .problem')).toMatch(/“Layer height”.*0\.02/);
  await visit.upload('Load profile', ['typo.ini', 'bead_widht = 4\n']);
  await visit.page.locator('#toast', { hasText: /typo\.ini.*bead_widht/ }).waitFor();
  expect(await visit.settled()).toBe('planned');
  expect(await visit.text('#layers')).toBe('20');
});

test('without WebGL or storage, the page still plans and gives a picture', async () => {
  const visit = await Visit.start({
    draws: false,
    script: () => {
      for (const name of ['localStorage', 'indexedDB']) Object.defineProperty(window, name, { value: undefined });
    },
  });
  await visit.drop(['<b>tube.obj', asObj(tubes(1, 20))]);
  expect(await visit.text('#model-name')).toBe('<b>tube.obj');
  expect(await visit.text('#no-webgl')).toContain('cannot draw in 3D');
  expect((await visit.download('Preview')).bytes.subarray(1, 4).toString()).toBe('PNG');
});
