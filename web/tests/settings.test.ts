import { expect, test } from 'vitest';
import { PATIENCE_MS } from './support/browser';
import { asObj, tubes } from './support/models';
import { runProgram } from './support/program';
import { Visit } from './support/visit';

test('the form has every setting of a profile, and a search finds the folded ones', async () => {
  const visit = await Visit.withTubes(2, 100);
  const names = runProgram('printers', 'reference-clay').match(/^\w+(?= =)/gm) ?? [];
  const inForm = await visit.page
    .locator('#settings .field [name]')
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
  await visit.reload();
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
  await visit.drop(['tubes.obj', asObj(tubes(2, 20))]);
  expect(await visit.text('#paths')).toBe('2');
  expect(await visit.field('Height').inputValue()).toBe('30');
  await visit.open('other.obj', asObj(tubes(1, 20)));
  expect(await visit.text('#layers')).toBe('20');
});

test('a change ends a slow plan, and the next worker needs no network', async () => {
  const visit = await Visit.withTubes(2, 100);
  // The worker never hears of the next plan, so that it is slow on any computer.
  await visit.page.evaluate(() => {
    const { prototype } = Worker;
    const send = Reflect.get(prototype, 'postMessage') as (message: unknown) => void;
    prototype.postMessage = function (message: { method: string }) {
      if (message.method !== 'slice') send.call(this, message);
      else {
        prototype.postMessage = send;
        document.title = 'stalled';
      }
    };
  });
  await visit.write('Height', '300');
  await visit.field('Height').press('Enter');
  await expect.poll(() => visit.page.title(), { timeout: PATIENCE_MS }).toBe('stalled');
  const requests: string[] = [];
  visit.page.on('request', (request) => requests.push(request.url()));
  await visit.type('Height', '40');
  expect(await visit.text('#layers')).toBe('40');
  expect(requests.filter((url) => url.startsWith('http'))).toEqual([]);
});

test('a material has a name, goes to any printer, and gives the fired size and the cartridges', async () => {
  const visit = await Visit.withTubes(1, 45);
  await visit.unfold('Material');
  await visit.type('Shrinkage', '10');
  await visit.type('Cartridge', '200');
  expect(await visit.text('#fired')).toBe('40 × 40 × 45 mm');
  expect(await visit.text('#size')).toBe('44 × 44 × 50 mm');
  const millilitres = (4 * (40 / 0.9) * 50 * 6) / 1000;
  expect(parseFloat(await visit.text('#cartridge')) / ((100 * millilitres) / 200)).toBeCloseTo(1, 1);
  expect(parseFloat(await visit.text('#material')) / (1.9 * millilitres)).toBeCloseTo(1, 1);
  await visit.button('Use inches').click();
  expect(await visit.text('#fired')).toBe('1.57 × 1.57 × 1.77 in');
  await visit.type('Height', '2');
  expect(await visit.text('#fired')).toMatch(/× 2 in$/);

  await visit.type('A name for this material', 'Stoneware');
  await visit.field('Printer').selectOption('generic-clay');
  expect(await visit.values('Shrinkage')).toEqual(['0']);
  await visit.field('Material in use').selectOption('Stoneware');
  await visit.reload();
  expect(await visit.values('Shrinkage', 'Height')).toEqual(['10', '2']);
});
