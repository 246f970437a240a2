// Ways in which the page could lose the user's work, or mislead.
import { expect, test } from 'vitest';
import { serveSite } from './support/browser';
import { asObj, cylinderPot, png, tubes } from './support/models';
import { Visit } from './support/visit';

test('texture and base belong to the piece, and resetting the printer leaves them and the material', async () => {
  const visit = await Visit.withTubes(1, 20);
  await visit.typeFolded('Flow', '1.2');
  await visit.type('Base layers', '2');
  await visit.field('Texture').selectOption('ripple');
  expect(await visit.page.locator('#reset-printer').isVisible()).toBe(false);
  expect((await visit.download('Save profile')).bytes.toString()).toMatch(/^texture = none$/m);

  await visit.typeFolded('Nozzle length', '70');
  await visit.button('Reset 1 change').click();
  const labels = ['Nozzle length', 'Flow', 'Base layers', 'Texture'];
  expect(await visit.values(...labels)).toEqual(['90', '1.2', '2', 'ripple']);
  await visit.button('Undo').click();
  await visit.open('other.obj', asObj(tubes(1, 10)));
  expect(await visit.values(...labels)).toEqual(['70', '1.2', '0', 'none']);
  await visit.button('Bring it back').click();
  expect(await visit.values(...labels)).toEqual(['70', '1.2', '2', 'ripple']);
});

test('a wrong file of any kind leaves the work in hand, even after a reload', async () => {
  const visit = await Visit.withTubes(1, 20);
  await visit.type('Height', '30');
  for (const name of ['<b>letter.stl', 'letter.png', 'letter.onecoil', 'letter.svg', 'letter.ini', 'letter.gcode']) {
    await visit.drop([name, 'Dear potter,']);
    expect(await visit.text('#toast')).toContain(name);
    expect(await visit.text('#layers')).toBe('30');
  }
  await visit.drop(['huge.png', png(1, () => 0, 60_000)]);
  expect(await visit.text('#toast')).toMatch(/huge\.png.*pixels/);
  expect((await visit.download('Download G-code')).name).toBe('tubes.gcode');
  await visit.reload();
  expect([await visit.text('#model-name'), await visit.text('#layers')]).toEqual(['tubes.obj', '30']);
});

test('dropped models join the bed, one after another or together', async () => {
  const visit = await Visit.withTubes(1, 10);
  await visit.drop(['second.obj', asObj(tubes(1, 12))]);
  await visit.drop(['third.obj', asObj(tubes(1, 14))], ['fourth.pot', cylinderPot(20, 10)]);
  expect([await visit.text('#model-name'), await visit.text('#paths')]).toEqual(['4 models', '4']);
  await visit.button('Open alone').click();
  await visit.settled();
  expect(await visit.text('#paths')).toBe('2');
});

test('4in is a size, and while a size is refused there is no G-code to download', async () => {
  const visit = await Visit.withTubes(1, 20);
  await visit.type('Height', '4in');
  expect(await visit.values('Height')).toEqual(['101.6']);
  await visit.type('Height', '4 hands');
  expect(await visit.button('Download G-code').isDisabled()).toBe(true);
  expect(await visit.text('#refusal')).toContain('Height');
  await visit.field('Height').press('Escape');
  expect(await visit.button('Download G-code').isDisabled()).toBe(false);

  await visit.write('Height', '5 hands');
  await visit.button('Download G-code').click();
  await visit.type('Height', '1 1/2"');
  expect((await visit.download('Report')).name, 'the first download').toBe('tubes-report.json');
  expect(await visit.text('#layers')).toBe('38');
});

test('the first click after typing is heard, and a download has what was typed', async () => {
  const visit = await Visit.withTubes(1, 20);
  await visit.write('Height', '33');
  expect((await visit.report<{ layers: number }>()).layers).toBe(33);
  // The complaint about this value pushes the switch down the page.
  await visit.write('Height', 'tall');
  await visit.field('Supports').click({ delay: 50 });
  expect(await visit.field('Supports').isChecked()).toBe(true);
});

test('a pin behind a wall is hidden until the view comes around', async () => {
  const visit = await Visit.small({ draws: true });
  // The tube in front is taller than the nozzle is long, so the short one comes first, and its path ends behind.
  await visit.open('short.pot', cylinderPot(15, 10));
  await visit.unfold('Scale, turn');
  await visit.type('Place', '235,240');
  await visit.drop(['tall.pot', cylinderPot(70, 100)]);
  await visit.type('Place', '192,150');
  const pin = visit.button('Break 1');
  const [{ end }] = (await visit.report<{ breaks: { end: number[] }[] }>()).breaks;
  expect(end[2]).toBeCloseTo(10, 0);
  await visit.pixels();
  expect(await pin.isVisible()).toBe(false);
  await visit.page.locator('#view').focus();
  for (let turn = 0; turn < 12; turn++) await visit.page.keyboard.press('ArrowLeft');
  await pin.waitFor();
});

test('a small part of a split model is not taken for one drawn in inches', async () => {
  const visit = await Visit.small();
  await visit.field('Printer').selectOption('reference-fdm');
  await visit.open('bead.pot', cylinderPot(6, 12));
  expect(await visit.button('It is in inches').isVisible()).toBe(true);
  await visit.unfold('Scale, turn');
  await visit.button('Split into parts').click();
  await visit.button('Plan part 1').click();
  expect((await visit.download('Download G-code')).name).toBe('bead-part-1.gcode');
  expect(await visit.button('It is in inches').isVisible()).toBe(false);
});

test('the page can be installed, and reloads when its host is gone', async () => {
  const server = await serveSite();
  const visit = await Visit.withTubes(1, 20, { installs: true, url: server.url, host: server.url });
  await visit.page.evaluate(() => navigator.serviceWorker.ready.then(() => true));
  await visit.page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  await server.close();
  await visit.reload();
  expect((await visit.download('Download G-code')).name).toBe('tubes.gcode');
  const { display, widths } = await visit.page.evaluate(async () => {
    const { href } = document.querySelector('link[rel=manifest]') as HTMLLinkElement;
    const { display, icons } = (await (await fetch(href)).json()) as { display: string; icons: { src: string }[] };
    const images = icons.map(({ src }) => Object.assign(new Image(), { src }));
    await Promise.all(images.map((image) => image.decode()));
    return { display, widths: images.map((image) => image.naturalWidth) };
  });
  expect(display).toBe('standalone');
  expect(widths).toContain(512);
});
