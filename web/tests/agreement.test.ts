// The page and the program run the same core, so they must give the same results.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { as3mf, asObj, asOff, asPly, asStl, tubes } from './support/models';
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
  await visit.field('Start G-code').fill('G28 ; home\nG4 P{bed_x}');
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
