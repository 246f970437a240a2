// Figures and the core's messages, in the page's words. The core speaks of flags and setting names, which the page
// shows as labels.
import type { Setting } from '../core/api';

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
export const titleOf = (name: string) => capitalised(name.replaceAll(/[-_]/g, ' '));
export const figure = (value: number, digits = 0) => value.toLocaleString('en', { maximumFractionDigits: digits });
export const counted = (count: number, noun: string) => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

export function durationText(minutes: number): string {
  const whole = Math.round(minutes);
  if (minutes < 1) return `${Math.round(minutes * 60)} s`;
  return whole < 60 ? `${whole} min` : `${Math.floor(whole / 60)} h ${whole % 60} min`;
}

export function clockText(seconds: number): string {
  const whole = Math.round(seconds);
  const twoDigits = (value: number) => String(Math.floor(value) % 60).padStart(2, '0');
  const minutes = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${twoDigits(whole / 60)}`;
  return `${minutes}:${twoDigits(whole)}`;
}

const REWORDINGS: [RegExp, string][] = [
  [/\b(at) X -?\d+, Y -?\d+, Z (\d+)(?:\.0|(\.\d))/gi, '$1 $2$3 mm high'],
  [/(?: into parts)? with `onecoil split`/g, ' into parts'],
  [/ with --rotate or --up auto/g, ''],
  [/Let --up auto look for/g, 'Look for'],
  [/let --up auto look for/g, 'look for'],
  [/--up auto/g, '“Best way up”'],
  [/--(scale|height) (?=\d)/g, 'a $1 of '],
  [/--supports(?: FILE)?/g, '“Supports”'],
  [/--scale/g, '“Scale”'],
  [/--height/g, '“Height”'],
  [/way --up/g, 'way up'],
  [/--plate/g, '“Plate”'],
  [/--up/g, '“Up”'],
  [/--rotate/g, '“Turn”'],
  [/`?onecoil calibrate`?/g, 'the test prints of “Set up”'],
  [/add --set (\w+)=true/g, 'switch on $1'],
  [/--set (\w+)=/g, '$1 set to '],
];

export function withLabels(text: string, table: Setting[]): string {
  const labelled = (name: string) => {
    const setting = table.find((row) => row.name === name);
    return setting ? `“${setting.label}”` : name;
  };
  const plain = REWORDINGS.reduce((result, [pattern, words]) => result.replace(pattern, words), text);
  return plain.replace(/(?<![{\w])[a-z]+(?:_[a-z]+)+/g, labelled);
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export const sentence = (text: string) => capitalised(/[.!?]$/.test(text) ? text : `${text}.`);

export const plainly = (message: string, table: Setting[]) => sentence(withLabels(message, table));
