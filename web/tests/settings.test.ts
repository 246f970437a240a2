import { expect, test } from 'vitest';
import { asObj, tubes } from './support/models';
import { runProgram } from './support/program';
import { Visit } from './support/visit';

test('the form has every setting of a profile, and a search finds the folded ones', async () => {
  const visit = await Visit.withTubes(2, 100);
  const names = runProgram('printers', 'reference-clay').match(/^\w+(?= =)/gm) ?? [];
  const inForm = await visit.page
    .locator('.field [name]')
    .evaluateAll((all) => all.map((one) => one.getAttribute('name')));
  expect(names.length).toBeGreaterThan(50);
  expect(names.filter((name) => name !== 'format' && !inForm.includes(name))).toEqual([]);

  expect(await visit.field('Nozzle length').isVisible()).toBe(false);
  await visit.page.getByText('More settings').click();
  await visit.field('Find a setting').fill('nozzle len');
  await visit.type('Nozzle length', '120');
  await visit.settled();
  expect(await visit.text('#paths')).toBe('2');
});

test('the model and the settings survive a reload, and each printer keeps its own changes', async () => {
  const visit = await Visit.withTubes(1, 20);
  await visit.type('Wall thickness', '5');
  await visit.field('Printer').selectOption('reference-fdm');
  await visit.type('Height', '10');
  await visit.settled();
  await visit.page.reload();
  await visit.settled();
  expect(await visit.text('#model-name')).toBe('tubes.obj');
  expect(await visit.text('#layers')).toBe('50');
  expect(await visit.field('Wall thickness').inputValue()).toBe('1.5');
  await visit.field('Printer').selectOption('reference-clay');
  expect(await visit.field('Wall thickness').inputValue()).toBe('5');
  await visit.button('Reset Wall thickness').click();
  expect(await visit.field('Wall thickness').inputValue()).toBe('6');
});

test('a new version of a file keeps its size, and another file does not', async () => {
  const visit = await Visit.withTubes(1, 20);
  await visit.type('Height', '30');
  await visit.drop('tubes.obj', asObj(tubes(2, 20)));
  await visit.page.locator('#paths', { hasText: '2' }).waitFor();
  expect(await visit.field('Height').inputValue()).toBe('30');
  await visit.drop('other.obj', asObj(tubes(1, 20)));
  expect(await visit.text('#layers')).toBe('20');
});

// Users' browsers hold this text. It must load for ever: add cases, and never change this one.
test('settings stored as version 1 load, less any value that the core refuses', async () => {
  const visit = await Visit.start({}, () =>
    localStorage.setItem(
      'onecoil-studio',
      `{"version":1,"printer":"mine.ini","profiles":{"mine.ini":"bead_width = 4\\n"},
        "changes":{"mine.ini":{"base_layers":"2","layer_height":"thick"}},"job":{"height":"90"}}`,
    ),
  );
  const labels = ['Printer', 'Wall thickness', 'Base layers', 'Layer height', 'Height'];
  const values = await Promise.all(labels.map((label) => visit.field(label).inputValue()));
  expect(values).toEqual(['mine.ini', '4', '2', '1', '90']);
});

test('settings stored by a newer release are left alone', async () => {
  const visit = await Visit.start({}, () => localStorage.setItem('onecoil-studio', '{"version":2}'));
  await visit.type('Height', '30');
  expect(await visit.page.evaluate(() => localStorage.getItem('onecoil-studio'))).toBe('{"version":2}');
  expect(await visit.text('#printer-problem')).toContain('not keeping your settings');
});

test('a change cancels the run before, and needs no network', async () => {
  const visit = await Visit.withTubes(2, 100);
  await visit.page.context().setOffline(true);
  const [worker] = visit.page.workers();
  const ended = worker.waitForEvent('close');
  // The second change comes as soon as the worker has the first, so that no timing decides the test.
  await visit.page.evaluate(() => {
    const { prototype } = Worker;
    const send = Reflect.get(prototype, 'postMessage') as (message: unknown) => void;
    prototype.postMessage = function (message: unknown) {
      prototype.postMessage = send;
      send.call(this, message);
      const height = document.querySelector<HTMLInputElement>('#setting-height');
      queueMicrotask(() =>
        Object.assign(height ?? new EventTarget(), { value: '40' }).dispatchEvent(new Event('change')),
      );
    };
  });
  await visit.type('Height', '300');
  await ended;
  await visit.settled();
  expect(await visit.text('#layers')).toBe('40');
  await visit.pick('Screen');
  expect(await visit.text('#paths')).toBe('1');
});
