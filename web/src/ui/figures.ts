// The rows of the table of figures.
import type { Collapse, Cure, Figures, Point, Report, Values } from '../core/api';
import { lengthText, sizeText, weightText } from './units';
import { durationText, figure } from './words';

export type Row = [id: string, label: string, text: string];

export function firedSize([x, y, z]: Point, { shrinkage, shrinkage_z }: Values): Point {
  const kept = (percent: number) => 1 - percent / 100;
  return [x * kept(shrinkage), y * kept(shrinkage), z * kept(shrinkage_z || shrinkage)];
}

export const costOf = ({ minutes, grams }: Cure) =>
  [minutes >= 0.5 && `+${durationText(minutes)}`, grams >= 0.5 && `+${weightText(grams)}`].filter(Boolean).join(', ') ||
  'no more time or clay';

function standingText({ verdict, margin, height_mm }: Collapse): string {
  if (verdict === 'falls') return `Falls at about ${lengthText(height_mm ?? 0)}`;
  return verdict === 'stands' ? `Stands, margin ${figure(margin ?? 0, 1)}` : 'No prediction';
}

function cartridgeText(volumeMm3: number, cartridgeMl: number): string {
  const share = volumeMm3 / 1000 / cartridgeMl;
  return share <= 1 ? `${figure(Math.ceil(100 * share))}% of one` : `${figure(Math.ceil(10 * share) / 10, 1)} fillings`;
}

export function figureRows(figures: Figures, report: Report | undefined, values: Values): Row[] {
  const shrinks = (values.shrinkage > 0 || values.shrinkage_z > 0) && !report?.instructions;
  const rows: (Row | false | null | undefined)[] = [
    ['minutes', 'Time', durationText(figures.minutes)],
    ['material', 'Material', `${weightText(figures.grams)} · ${figure(figures.volume_mm3 / 1000)} cm³`],
    values.cartridge_ml > 0 && ['cartridge', 'Cartridge', cartridgeText(figures.volume_mm3, values.cartridge_ml)],
    report && ['size', shrinks ? 'Wet size' : 'Size', sizeText(report.size)],
    report && shrinks && ['fired', 'Fired size', sizeText(firedSize(report.size, values))],
    report && ['layers', 'Layers', figure(report.layers)],
    report?.collapse && ['standing', 'Prediction', standingText(report.collapse)],
  ];
  return rows.filter((row) => Array.isArray(row));
}
