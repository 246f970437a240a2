// The page and the program run the same core, so they must give the same results.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { as3mf, asObj, asOff, asPly, asStl, cylinderPot, tubes } from './support/models';
import { commandsOf, exampleFile, programGcode, scratchFile } from './support/program';
import { Visit } from './support/visit';

test('the page and the program give the same toolpath', async () => {
  const visit = await Visit.start();
  const program = (name: string, ...options: string[]) => commandsOf(programGcode(exampleFile(name), ...options));
  const vase = commandsOf(await visit.gcode());
  expect(vase.length).toBeGreaterThan(1000);
  expect(vase).toEqual(program('branching-vase', '-p', 'reference-clay'));

  const bowl = exampleFile('wavy-bowl');
  await visit.open(basename(bowl), readFileSync(bowl));
  await visit.field('Printer').selectOption('reference-fdm');
  await visit.type('Height', '20');
  await visit.type('Base layers', '2');
  await visit.field('Texture').selectOption('ripple');
  const options = ['-p', 'reference-fdm', '--height', '20', '--set', 'base_layers=2', '--set', 'texture=ripple'];
  expect(commandsOf(await visit.gcode())).toEqual(program('wavy-bowl', ...options));
});

test('every format gives the toolpath of the same model', async () => {
  const model = tubes(1, 20);
  const expected = commandsOf(programGcode(scratchFile('tube.obj', asObj(model)), '-p', 'reference-clay'));
  const visit = await Visit.small();
  for (const [ending, write] of Object.entries({ stl: asStl, obj: asObj, ply: asPly, off: asOff, '3mf': as3mf })) {
    await visit.open(`tube.${ending}`, write(model));
    expect(await visit.text('#model-facts')).toContain('8 triangles');
    expect(commandsOf(await visit.gcode()), ending).toEqual(expected);
  }
});

test('a saved profile gives the same toolpath in the program, and in a fresh page', async () => {
  const model = scratchFile('tubes.obj', asObj(tubes(1, 20)));
  const visit = await Visit.withTubes(1, 20);
  await visit.page.getByText('More settings').click();
  await visit.field('Find a setting').fill('start g-code');
  await visit.write('Start G-code', 'G28 ; home\nG4 P{bed_x}');
  await visit.type('Wall thickness', '4,5');
  const expected = commandsOf(await visit.gcode());
  expect(expected).toContain('G4 P470');
  const { name, bytes } = await visit.download('Save profile');
  const profile = scratchFile(name, bytes);
  expect(bytes.toString()).toMatch(/^bead_width = 4\.5\b/m);
  expect(commandsOf(programGcode(model, '-p', profile))).toEqual(expected);

  const fresh = await Visit.withTubes(1, 20);
  expect(commandsOf(await fresh.gcode())).not.toEqual(expected);
  await fresh.upload('Load profile', [name, bytes]);
  expect(await fresh.values('Printer')).toEqual([name]);
  expect(commandsOf(await fresh.gcode())).toEqual(expected);
  await fresh.unfold('Room for');
  await fresh.button('Remove this printer from the list').click();
  await fresh.reload();
  expect(await fresh.page.locator(`option[value="${name}"]`).count()).toBe(0);
});

test('a drawn wall and a drawn pot on one bed give the same toolpath from their project', async () => {
  const visit = await Visit.small();
  await visit.field('Printer').selectOption('eazao-zero');
  await visit.pick('Planter');
  await visit.type('Height', '40');
  await visit.upload('Add a model', ['star.pot', `${cylinderPot(20, 30)}section = star\ntwist = 40\n`]);
  await visit.field('Texture').selectOption('noise');
  const { name, bytes } = await visit.download('Save project');
  expect(await visit.text('#model-name')).toBe('2 models');
  expect(commandsOf(await visit.gcode())).toEqual(commandsOf(programGcode(scratchFile(name, bytes))));
});

test('a JPEG makes the same lithophane in both, and one that is cut short is refused', async () => {
  const visit = await Visit.small();
  const jpeg = Buffer.from(
    await visit.page.evaluate(async () => {
      const canvas = new OffscreenCanvas(200, 100);
      const context = canvas.getContext('2d');
      if (context) context.fillStyle = 'wheat';
      context?.fillRect(30, 20, 90, 50);
      return [...new Uint8Array(await (await canvas.convertToBlob({ type: 'image/jpeg' })).arrayBuffer())];
    }),
  );
  await visit.open('shade.pot', cylinderPot(30, 30));
  const plain = parseFloat(await visit.text('#material'));
  await visit.field('Texture').selectOption('lithophane');
  await visit.drop(['half.jpg', jpeg.subarray(0, -100)]);
  expect(await visit.text('#toast')).toMatch(/half\.jpg.*JPEG picture cannot be read/);
  await visit.drop(['window.jpg', jpeg]);
  expect(parseFloat(await visit.text('#material'))).toBeGreaterThan(1.1 * plain);
  const { name, bytes } = await visit.download('Save project');
  expect(commandsOf(await visit.gcode())).toEqual(commandsOf(programGcode(scratchFile(name, bytes))));
});
