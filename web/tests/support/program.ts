// The native program, which the page must agree with.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const built = (path: string) => fileURLToPath(new URL(`../../../build/${path}`, import.meta.url));

const folder = mkdtempSync(join(tmpdir(), 'onecoil-studio-'));
afterAll(() => rmSync(folder, { recursive: true }));

export const scratchFolder = () => mkdtempSync(join(folder, 'folder-'));

/** Writes a file that lasts as long as the tests, and returns its path. */
export function scratchFile(name: string, content: string | Uint8Array = ''): string {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

export const tryProgram = (...words: string[]) => spawnSync(built('onecoil'), words, { encoding: 'utf8' });

export function runProgram(...words: string[]): string {
  const { status, stdout, stderr } = tryProgram(...words);
  if (status !== 0) throw new Error(`onecoil ${words.join(' ')}: ${stderr}`);
  return stdout;
}

export function exampleFile(name: string): string {
  const path = scratchFile(`${name}.stl`);
  const { status, stderr } = spawnSync(built('onecoil-example'), [name, path], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`onecoil-example ${name}: ${stderr}`);
  return path;
}

export function programGcode(model: string, ...options: string[]): string {
  const output = scratchFile('program.gcode');
  runProgram('slice', model, '-o', output, ...options);
  return readFileSync(output, 'utf8');
}

/** Leaves out the comments, which hold the date. */
export const commandsOf = (gcode: string) => gcode.split('\n').filter((line) => !line.startsWith(';'));

/** Returns X and Y of each move that extrudes. */
export const beadPoints = (gcode: string) =>
  Array.from(gcode.matchAll(/^G1 X(\S+) Y(\S+).* E/gm), (match) => [Number(match[1]), Number(match[2])]);
