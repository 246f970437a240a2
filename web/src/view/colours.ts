// The colourings of the beads, and their legends. Red is kept for what may go wrong.
import { Color } from 'three';
import { isShellRole, type Values } from '../core/api';
import type { Toolpath } from '../core/toolpath';

export type Colouring = 'paths' | 'thickness' | 'overhang' | 'margin';
/** Gives a move's colour. The result is good until the next call. */
export type Painter = (move: number) => Color;

export const TRAVEL = '#e0261c';
export const UNGLAZED = '#d9b791';
export const OVERLAY = '#4f86c6';
/** The core's notices name these two colours. */
export const LEFT_OUT = '#141210';
export const ADDED = '#e020c0';
export const NOT_SHELL = '#b3aca2';
const GLAZES = ['#e0b57c', '#5fa596', '#5f83c4', '#b486b8', '#a9b85c', '#e39a58', '#69b7d1', '#8a7bc8', '#99805f'];

export const pathColour = (path: number) => GLAZES[path % GLAZES.length];

export interface Ramp {
  stops: string[];
  min: number;
  max: number;
  labels: [min: string, max: string];
}

export function rampOf(colouring: Exclude<Colouring, 'paths'>, values: Values): Ramp {
  if (colouring === 'overhang') {
    const stops = ['#e6dccb', '#e9cf86', '#e3973a', '#9a3f7c', '#3d1a63'];
    return { stops, min: 0, max: 1, labels: ['Fully held', 'In mid-air'] };
  }
  if (colouring === 'margin') {
    const stops = ['#c42219', '#e8a33a', '#d9d27e', '#8fc7a0', '#3f9b94'];
    return { stops, min: 1, max: 3, labels: ['Falls', 'Carries 3 × its load'] };
  }
  const [min, max] = [values.min_layer_height, values.max_layer_height];
  const stops = ['#f0dd8c', '#8fc7a0', '#3f9ba6', '#3a63a3', '#36306e'];
  return { stops, min, max, labels: [`${min} mm`, `${max} mm`] };
}

export function painterOf(path: Toolpath, colouring: Colouring, values: Values): Painter {
  const plain = new Color(NOT_SHELL);
  if (colouring === 'paths') {
    const glazes = GLAZES.map((glaze) => new Color(glaze));
    return (move) => (isShellRole(path.role[move]) ? glazes[path.path[move] % glazes.length] : plain);
  }
  const measures = colouring === 'margin' ? path.collapse?.margin : path[colouring];
  const ramp = rampOf(colouring, values);
  const stops = ramp.stops.map((stop) => new Color(stop));
  const colour = new Color();
  return (move) => {
    if (!measures || (colouring === 'margin' && measures[move] === 0)) return plain;
    const share = (measures[move] - ramp.min) / (ramp.max - ramp.min || 1);
    const position = Math.min(Math.max(share, 0), 1) * (stops.length - 1);
    const stop = Math.min(Math.floor(position), stops.length - 2);
    return colour.lerpColors(stops[stop], stops[stop + 1], position - stop);
  };
}
