// From an empty page to checked G-code, as a new user goes. STUDIO_PICTURES names a folder for a picture of each step.
import { expect, test } from 'vitest';
import { MOON } from './support/models';
import { commandsOf, programGcode, runProgram, scratchFile } from './support/program';
import { Visit } from './support/visit';

test('a new user sets up a printer, draws a pot, wraps a picture, and gets G-code that the program agrees with', async () => {
  const folder = process.env.STUDIO_PICTURES;
  const visit = await Visit.start(folder ? { draws: true, context: { viewport: { width: 1440, height: 900 } } } : {});
  const { page } = visit;
  const picture = async (name: string) => {
    await visit.settled();
    if (folder) await page.screenshot({ path: `${folder}/${name}.png`, animations: 'disabled' });
  };
  await picture('1-start');

  await visit.button('Set up a printer').click();
  await visit.field('Choose your machine, or the nearest to it').selectOption('generic-clay');
  await visit.type('Call it', 'Shed printer');
  await visit.type('Bed width', '250');
  await picture('2-machine');
  await visit.button('Next').click();

  const drawnLength = () => page.locator('[data-measure=nozzle_length] path').getAttribute('d');
  const before = await drawnLength();
  await visit.type('Nozzle opening', '4');
  await visit.type('Width at the tip', '5');
  await visit.type('Greatest width', '6');
  await visit.type('Nozzle length', '3in');
  expect(await drawnLength()).not.toBe(before);
  await page.locator('#savings', { hasText: 'saves' }).waitFor();
  const [saved, measured, guessed] = (await visit.text('#savings')).match(/\d+/g)?.map(Number) ?? [];
  expect([saved, measured]).toEqual([guessed - 3, 3]); // one path for each branch
  await picture('3-nozzle');
  await visit.button('Next').click();

  expect((await visit.download('Download the flow test')).name).toBe('flow-test.gcode');
  await visit.type('Flow', '1.1');
  await visit.type('Steepest bead', '25');
  await picture('4-tests');
  await visit.button('Next').click();
  await visit.type('Shrinkage', '12');
  await visit.type('Cartridge', '1000');
  await picture('5-material');
  await visit.button('Finish').click();
  expect(await visit.values('Printer')).toEqual(['Shed printer.ini']);
  expect(await page.locator('#reset-printer').isVisible()).toBe(false);

  await visit.button('Draw a pot').click();
  await visit.settled();
  const width = async () => parseFloat(await visit.text('#fired'));
  const drawn = await width();
  await visit.drag(await visit.middleOf(visit.field('Point 2')), [12, 0]);
  expect(await width()).toBeGreaterThan(drawn + 8);
  await visit.field('Rim waves').fill('4');
  await picture('6-pot');

  const plain = commandsOf(await visit.gcode());
  await visit.field('Texture').selectOption('picture');
  await picture('7-no-picture');
  await visit.upload(page.locator('#failure').getByText('Choose a picture', { exact: true }), ['moon.png', MOON]);
  await visit.type('Texture depth', '0.6');
  await visit.type('Texture from', '30');
  await visit.type('Texture up to', '100');
  await picture('8-picture');
  const gcode = await visit.gcode();
  expect(commandsOf(gcode)).not.toEqual(plain);

  const project = await visit.download('Save project');
  expect(commandsOf(programGcode(scratchFile(project.name, project.bytes)))).toEqual(commandsOf(gcode));
  const profile = await visit.download('Save profile');
  expect(profile.bytes.toString()).toMatch(/^flow = 1\.1$/m);
  expect(profile.bytes.toString()).toMatch(/^nozzle_body_radius = 3$/m);
  const printer = scratchFile(profile.name, profile.bytes);
  expect(runProgram('check', scratchFile('pot.gcode', gcode), '-p', printer)).toContain('Passed');
  await visit.drop(['pot.gcode', gcode]);
  expect(await visit.text('#verdict')).toContain('Passed');
  await picture('9-checked');

  const friend = await Visit.small({ draws: true });
  await friend.open(project.name, project.bytes);
  expect(commandsOf(await friend.gcode())).toEqual(commandsOf(gcode));
  expect(await friend.values('Rim waves', 'Texture')).toEqual(['4', 'picture']);
  expect((await friend.pixels()).ochre).toBeGreaterThan(20_000);
});
