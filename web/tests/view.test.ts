// Two tubes 100 mm tall stand under a nozzle 90 mm long, so neither can be finished before the other is begun.
import { expect, test } from 'vitest';
import { inFirefox } from './support/browser';
import { asObj, SIDE_MM, tubes } from './support/models';
import { Visit } from './support/visit';

test('paths, time and material stand beside the count for layer-by-layer order', async () => {
  const visit = await Visit.withTubes(2, 100);
  expect(await visit.text('#paths')).toBe('3');
  // Layer by layer there are 200 contours, and at best every other change of layer needs no travel.
  expect(Number(await visit.text('#plain-count'))).toBeGreaterThan(100);
  expect(Number(await visit.text('#plain-count'))).toBeLessThanOrEqual(200);
  const beadMm = 2 * 4 * SIDE_MM * 100;
  const cubicCm = parseFloat((await visit.text('#material')).split('·')[1]);
  expect(cubicCm / ((beadMm * 6 * 1) / 1000)).toBeCloseTo(1, 1);
  expect(parseFloat(await visit.text('#minutes')) / (beadMm / 25 / 60)).toBeCloseTo(1, 1);
});

test('each path has a colour, travels are red, and other colourings replace the paths', async () => {
  const visit = await Visit.withTubes(2, 100, { draws: true });
  const byPath = await visit.pixels();
  expect(byPath.ochre).toBeGreaterThan(2000);
  expect(byPath.green).toBeGreaterThan(2000);
  expect(byPath.red).toBeGreaterThan(50);

  await visit.page.getByRole('radiogroup').getByText('Overhang', { exact: true }).click();
  await visit.settled();
  expect(await visit.text('#legend')).toContain('mid-air');
  expect((await visit.pixels()).green).toBe(0);
  await visit.page.getByRole('radiogroup').getByText('Thickness', { exact: true }).click();
  expect(await visit.text('#legend')).toMatch(/0\.5 mm\s+2\.5 mm/);
  expect((await visit.pixels()).green).toBeGreaterThan(byPath.green); // 1 mm is a quarter of the way up the ramp
});

test('the slider plays the print under the nozzle', async () => {
  const visit = await Visit.withTubes(1, 60, { draws: true });
  const whole = await visit.pixels();
  expect(whole.steel).toBe(0);
  await visit.field('Moment of the print').fill('500');
  expect(parseFloat((await visit.text('#clock')).split('·')[1]) / (60 / 4)).toBeCloseTo(1, 0);
  const quarter = await visit.pixels();
  expect(quarter.ochre).toBeLessThan(whole.ochre / 2);
  expect(quarter.steel).toBeGreaterThan(500);

  await visit.field('Playing speed').selectOption('1000');
  await visit.button('Play').click();
  await visit.page.locator('#clock', { hasNotText: 'mm' }).waitFor();
  const played = await visit.pixels();
  expect(played.steel).toBe(0);
  expect(played.ochre / whole.ochre).toBeCloseTo(1, 2);
});

test('clicking a break says why it is there', async () => {
  const visit = await Visit.withTubes(2, 100, { draws: true });
  expect(await visit.page.locator('#pins button').count()).toBe(2);
  await visit.page.locator('#break-list button').first().click();
  const first = await visit.text('#reason-text');
  await visit.page.locator('#break-list button').last().click();
  expect([first, await visit.text('#reason-text')].join()).toMatch(/separate part.*nozzle is too short/);
  await visit.page.keyboard.press('Escape');
  expect(await visit.page.locator('#reason').isVisible()).toBe(false);
});

test('the keyboard alone reaches the settings, the view, a break and the G-code', async () => {
  const visit = await Visit.withTubes(2, 100, { draws: true });
  const { keyboard } = visit.page;
  const tabTo = async (selector: string) => {
    for (let presses = 0; (await visit.page.locator(`${selector}:focus`).count()) === 0; presses++) {
      expect(presses).toBeLessThan(60);
      await keyboard.press('Tab');
    }
  };
  await tabTo('#setting-height');
  await keyboard.type('50\n');
  await visit.settled();
  expect(await visit.text('#paths')).toBe('2');
  await tabTo('#view');
  const before = await visit.pixels();
  await keyboard.press('-');
  expect((await visit.pixels()).ochre).toBeLessThan(before.ochre);
  await tabTo('#pins button');
  await keyboard.press('Enter');
  expect(await visit.text('#reason-title')).toContain('Break');
  await tabTo('#save-gcode');
  await keyboard.press('Enter');
  expect((await visit.nextDownload()).name).toBe('tubes.gcode');
});

// WebDriver BiDi cannot give Firefox a touch screen.
test.skipIf(inFirefox)(
  'on a tablet, either way up, the view and the download are on screen and nothing spills sideways',
  async () => {
    const visit = await Visit.withTubes(2, 50, { draws: true, context: { hasTouch: true } });
    for (const [width, height] of [
      [820, 1180],
      [1180, 820],
    ]) {
      await visit.page.setViewportSize({ width, height });
      for (const id of ['view', 'play', 'open-model', 'save-gcode']) {
        const box = await visit.page
          .locator(`#${id}`)
          .evaluate((part) => part.getBoundingClientRect().toJSON() as DOMRect);
        expect(box.right, id).toBeLessThanOrEqual(width);
        expect(box.bottom, id).toBeLessThanOrEqual(height);
        expect(box.height, id).toBeGreaterThanOrEqual(44);
      }
      const spills = await visit.page
        .locator('html, aside')
        .evaluateAll((parts) => parts.some((part) => part.scrollWidth > part.clientWidth));
      expect(spills).toBe(false);
    }
    await visit.page.locator('#pins button:visible').first().tap();
    expect(await visit.page.locator('#reason').isVisible()).toBe(true);
  },
);

test('on a phone nothing spills sideways, and the view stays in sight while a pot is drawn', async () => {
  const visit = await Visit.small({ context: { viewport: { width: 360, height: 740 }, hasTouch: !inFirefox } });
  const spills = () =>
    visit.page.locator('html, dialog[open]').evaluateAll((all) => all.some((one) => one.scrollWidth > one.clientWidth));
  const [, handleY] = await visit.middleOf(visit.field('Point 1'));
  const view = await visit.page.locator('#view').evaluate((part) => part.getBoundingClientRect().toJSON() as DOMRect);
  expect(view.top).toBe(0);
  expect(handleY).toBeGreaterThan(view.bottom);
  expect(await spills()).toBe(false);
  await visit.button('Set up a printer').click();
  for (let step = 0; step < 4; step++) {
    expect(await spills()).toBe(false);
    await visit.page.locator('#guide-next').click();
  }
});

test('the layer slider and the section cut the print, and the model can be laid over it', async () => {
  const visit = await Visit.withTubes(1, 60, { draws: true });
  const whole = await visit.pixels();
  await visit.field('Top layer shown').fill('15');
  expect(await visit.text('#layer-text')).toMatch(/^Layer 15 · 1[45]\.\d mm$/);
  expect((await visit.pixels()).ochre).toBeLessThan(whole.ochre / 2);
  await visit.field('Top layer shown').fill('60');
  await visit.look('Section');
  await visit.unfold('View');
  await visit.field('Depth of the section').fill('100');
  expect((await visit.pixels()).ochre).toBeLessThan(whole.ochre / 20);
  await visit.field('Section').click();
  await visit.field('Model over the beads').click();
  expect(whole.blue).toBe(0);
  expect((await visit.pixels()).ochre).toBeLessThan(whole.ochre);
  expect(await visit.text('#legend')).toContain('nothing is left out');
});

test('what is left out is a notice, and shows black on the model', async () => {
  const visit = await Visit.small({ draws: true });
  const model = tubes(1, 30);
  // A level shelf in mid-air, which no path can reach.
  model.vertices.push([60, 0, 15], [80, 0, 15], [80, 20, 15], [60, 20, 15]);
  model.triangles.push([8, 9, 10], [8, 10, 11]);
  await visit.open('shelf.obj', asObj(model));
  expect((await visit.pixels()).black).toBe(0);
  await visit.button('Show what is left out').click();
  expect((await visit.pixels()).black).toBeGreaterThan(200);
});
