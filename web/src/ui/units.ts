// Lengths and weights in the units that the user prefers. The core and all files stay in mm.
import { readRecord, writeRecord } from '../state/saved';
import { figure } from './words';

const KEY = 'onecoil-studio-units';
export const MM_PER_INCH = 25.4;
const GRAMS_PER_OUNCE = 28.349523;
const OUNCES_PER_POUND = 16;

let inches = readRecord(KEY).inches === true;

export const usesInches = () => inches;

export function useInches(wanted: boolean): void {
  inches = wanted;
  writeRecord(KEY, { inches });
}

export function sizeText(size: number[]): string {
  const sides = size.map((mm) => (inches ? figure(mm / MM_PER_INCH, 2) : figure(mm, mm < 10 ? 2 : 0)));
  return `${sides.join(' × ')} ${inches ? 'in' : 'mm'}`;
}

export const lengthText = (mm: number) => sizeText([mm]);
export const heightText = (mm: number) => (inches ? `${(mm / MM_PER_INCH).toFixed(2)} in` : `${mm.toFixed(1)} mm`);

export function weightText(grams: number): string {
  if (!inches) return grams < 999.5 ? `${figure(grams)} g` : `${figure(grams / 1000, 2)} kg`;
  const ounces = grams / GRAMS_PER_OUNCE;
  return ounces < OUNCES_PER_POUND ? `${figure(ounces, 1)} oz` : `${figure(ounces / OUNCES_PER_POUND, 2)} lb`;
}

// A comma before three digits could mark thousands, so it is not taken.
const DECIMAL = String.raw`-?(?:\d+(?:\.\d*|,(?!\d{3}\b)\d+)?|\.\d+)`;
const LENGTH = new RegExp(String.raw`^(?:(${DECIMAL})|(?:(\d+)\s+)?(\d+)/(\d+))\s*(mm|cm|in|inch|inches|["”″])?$`, 'i');

/** Reads such as `4in`, `4 1/2"` or `10 cm` as mm. A bare number is of `bareMm`. Gives nothing for other text. */
export function parseLength(text: string, bareMm: number): number | undefined {
  const match = LENGTH.exec(text.trim());
  if (!match) return undefined;
  const [, decimal, whole = '0', above, below, unit = ''] = match as (string | undefined)[];
  const amount = decimal ? Number(decimal.replace(',', '.')) : Number(whole) + Number(above) / Number(below);
  const units: Partial<Record<string, number>> = { '': bareMm, mm: 1, cm: 10 };
  return amount * (units[unit.toLowerCase()] ?? MM_PER_INCH);
}
