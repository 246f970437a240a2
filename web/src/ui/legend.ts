// The choice of colouring, and what its colours mean.
import type { Values } from '../core/api';
import { type Colouring, pathColour, rampOf, TRAVEL } from '../view/colours';
import { byId, make, part } from './dom';
import { counted } from './words';

const MOST_SWATCHES = 6;

export const chosenColouring = () => new FormData(byId('colouring', HTMLFormElement)).get('colouring') as Colouring;

function swatch(className: string, background: string): HTMLElement {
  const element = make('i', { className });
  element.style.background = background;
  return element;
}

export function showLegend(paths: number, values: Values): void {
  const colouring = chosenColouring();
  if (colouring === 'paths') {
    const dots = Array.from({ length: Math.min(paths, MOST_SWATCHES) }, (_, path) => swatch('dot', pathColour(path)));
    const travel = paths > 1 ? [swatch('line', TRAVEL), 'travel'] : [];
    part('legend').replaceChildren(make('span', {}, ...dots), counted(paths, 'path'), ...travel);
    return;
  }
  const { stops, labels } = rampOf(colouring, values);
  part('legend').replaceChildren(labels[0], swatch('ramp', `linear-gradient(to right, ${stops.join()})`), labels[1]);
}
