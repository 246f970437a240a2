// The page's core splits INI lines with web/core/ini.c, and the program with inih. They must read profiles alike.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Library } from '../src/core/library';
import { writeProfile } from '../src/core/settings';
import { built, runProgram, scratchFile, tryProgram } from './support/program';

const library = await Library.load(await WebAssembly.compile(readFileSync(built('web/core/onecoil.wasm'))));

function pageReads(profile: string | Buffer): string {
  const recipe = { profile: typeof profile === 'string' ? profile : new Uint8Array(profile), changes: {} };
  return new TextDecoder().decode(writeProfile(library, recipe));
}

test.each(library.list('oc_printer_name'))('%s reads alike, built in and saved', (name) => {
  const saved = runProgram('printers', name);
  expect(pageReads(name)).toBe(saved);
  expect(pageReads(Buffer.from(saved))).toBe(saved);
});

test.each([
  ['comments and sections', '; a = 1\n# b: 2\n[bead] ; note\n\n  bead_width: 4 ; mm\n'],
  ['Windows text', '\uFEFFBead_Width = 4\r\nlayer_height=1,5\r\n'],
  ['a block of G-code', 'start_gcode = G28 ; home\n  G1 Z5 ; lift = 5\n\n  M400\nbead_width = 4'],
  ['a long line', `printer_notes = ${'wet clay '.repeat(60)}\nbead_width = 4\n`],
])('a profile with %s reads alike', (_, text) => {
  const read = pageReads(Buffer.from(text));
  expect(read).toMatch(/^bead_width = 4\b/m);
  expect(read).toBe(runProgram('printers', scratchFile('hand-written.ini', text)));
});

test.each(['bead_width 4', '[bead', '[bead ;]', 'bead_width ; = 4', '= 4'])('both refuse the line "%s"', (line) => {
  const text = `bed_x = 200\n${line}\nbed_y = 200\n`;
  expect(() => pageReads(Buffer.from(text))).toThrow(/line 2/);
  expect(tryProgram('printers', scratchFile('broken.ini', text)).stderr).toMatch(/line 2/);
});
