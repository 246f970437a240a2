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

const CHOICE_TITLES: Partial<Record<string, Partial<Record<string, string>>>> = {
  up: { z: 'As drawn (Z)', '-z': 'Upside down (−Z)', '-y': '−Y', '-x': '−X', auto: 'Best way up' },
  texture: { picture: 'Picture in relief', wave: 'Drawn wave' },
  picture_fit: { wrap: 'Stretch around', keep: 'Keep its shape' },
  cure: { auto: 'Least change', slow: 'Slower turns', wait: 'Drying pauses', thicken: 'Thicker foot' },
};

export const choiceTitle = (name: string, choice: string) => CHOICE_TITLES[name]?.[choice] ?? titleOf(choice);

/** The page's buttons for the program's commands, and its fields for those flags that are not a setting's name. */
const BUTTONS: Partial<Record<string, string>> = { split: 'Split into parts', calibrate: 'Set up', pot: 'SVG…' };
const FIELDS: Partial<Record<string, string>> = { rotate: 'Turn', picture: 'Choose a picture' };

/** Replaces only notation: commands, flags, setting names and coordinates. The core may word the rest as it likes. */
export function withLabels(text: string, table: Setting[]): string {
  const labelOf = (name: string) => table.find((row) => row.name === name)?.label;
  const quoted = (label: string | undefined, otherwise: string) => (label ? `“${label}”` : otherwise);
  const chosen = (whole: string, name: string, value: string) => {
    const { label, choices } = table.find((row) => row.name === name) ?? {};
    return label ? `“${label}: ${choices ? choiceTitle(name, value) : value}”` : whole;
  };
  // A bracket of settings tells the program's user how to repeat a cure, which here is a button.
  return text
    .replace(/ \((?:\w+=[\w.]+ ?)+\)/g, '')
    .replace(/\bX -?\d+, Y -?\d+, Z (\d+)(?:\.0|(\.\d))/g, '$1$2 mm high')
    .replace(/`onecoil (\w+)[^`]*`/g, (whole, command: string) => quoted(BUTTONS[command], whole))
    .replace(/--set (\w+)=(?:true\b|N\b)/g, (whole, name: string) => quoted(labelOf(name), whole))
    .replace(/(?:--set )?\b([a-z_]+)=(\w+(?:\.\d+)?)/g, chosen)
    .replace(/--up auto/g, '“Best way up”')
    .replace(/--([a-z]+)(?: FILE)?/g, (whole, flag: string) => quoted(FIELDS[flag] ?? labelOf(flag), whole))
    .replace(/(?<![{\w])[a-z]+(?:_[a-z]+)+/g, (name) => quoted(labelOf(name), name));
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export const sentence = (text: string) => capitalised(/[.!?]$/.test(text) ? text : `${text}.`);

export const plainly = (message: string, table: Setting[]) => sentence(withLabels(message, table));
