// The colourings of the beads, and their legends. Red is kept for travels.
import { Color } from 'three';
import { isShellRole, type Values } from '../core/api';
import type { Toolpath } from '../core/toolpath';

export type Colouring = 'paths' | 'thickness' | 'overhang';

export const TRAVEL = '#e0261c';
export const UNGLAZED = '#d9b791';
export const NOT_SHELL = '#b3aca2';
const GLAZES = ['#e0b57c', '#5fa596', '#5f83c4', '#b486b8', '#a9b85c', '#e39a58', '#69b7d1', '#8a7bc8', '#99805f'];

export const pathColour = (path: number) => GLAZES[path % GLAZES.length];

export interface Ramp {
  stops: string[];
  least: number;
  most: number;
  labels: [least: string, most: string];
}

export function rampOf(colouring: Exclude<Colouring, 'paths'>, values: Values): Ramp {
  if (colouring === 'overhang') {
    const stops = ['#e6dccb', '#e9cf86', '#e3973a', '#9a3f7c', '#3d1a63'];
    return { stops, least: 0, most: 1, labels: ['Fully held', 'In mid-air'] };
  }
  const [least, most] = [values.min_layer_height, values.max_layer_height];
  const stops = ['#f0dd8c', '#8fc7a0', '#3f9ba6', '#3a63a3', '#36306e'];
  return { stops, least, most, labels: [`${least} mm`, `${most} mm`] };
}

/** Returns a function that gives a move's colour. Its result is good until the next call. */
export function moveColours(path: Toolpath, colouring: Colouring, values: Values): (move: number) => Color {
  if (colouring === 'paths') {
    const [glazes, plain] = [GLAZES.map((glaze) => new Color(glaze)), new Color(NOT_SHELL)];

    return (move) => (isShellRole(path.role[move]) ? glazes[path.path[move] % glazes.length] : plain);
  }
  const ramp = rampOf(colouring, values);
  const stops = ramp.stops.map((stop) => new Color(stop));
  const colour = new Color();
  return (move) => {
    const share = (path[colouring][move] - ramp.least) / (ramp.most - ramp.least || 1);
    const position = Math.min(Math.max(share, 0), 1) * (stops.length - 1);
    const stop = Math.min(Math.floor(position), stops.length - 2);
    return colour.lerpColors(stops[stop], stops[stop + 1], position - stop);
  };
}
