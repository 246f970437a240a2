// The dialog of examples and test prints.
import { type Changes, readValues } from '../core/settings';
import { showAside } from '../state/bed';
import { isPlastic } from '../state/printers';
import type { Setup } from '../state/setup';
import { drawPortraits } from '../view/portraits';
import { button, byId, make, part } from './dom';
import { replacePiece } from './files';
import { capitalised, titleOf } from './words';

const PORTRAIT_PIXELS = 240;
const PORTRAIT_FINENESS = 0.6;

/** The settings that an example is there to show. */
const SUGGESTED: Partial<Record<string, Changes>> = { mask: { supports: 'true' }, 'tilted-vase': { up: 'auto' } };

/** These are there to fall. Until the user has measured a clay, the piece brings a made-up one. */
const FALLING = ['wide-bowl', 'flat-vase'];
const SOFT_CLAY = { stiffness: '120', stiffness_gain: '1', strength: '4', strength_gain: '0.05' };

function suggestedFor(setup: Setup, name: string): Changes | undefined {
  const own = readValues(setup.library, setup.recipeFor('printer'));
  return FALLING.includes(name) && !isPlastic(own) && !own.stiffness && !own.strength ? SOFT_CLAY : SUGGESTED[name];
}

export const TEST_PRINTS = {
  flow: 'How much to extrude',
  slope: 'How steeply a bead can climb',
  overhang: 'How far a wall can lean',
};

export function offerExamples(setup: Setup): void {
  const { library } = setup;
  const dialog = byId('examples', HTMLDialogElement);
  const card = (name: string, open: () => void, description: string, ...picture: Node[]) => {
    const choose = () => {
      dialog.close();
      open();
    };
    return button('card', choose, ...picture, make('b', {}, titleOf(name)), make('span', {}, description));
  };

  const descriptions = library.list('studio_example_description');
  const unpainted = library.list('studio_example_name').map((name, index) => {
    const canvas = make('canvas', { width: PORTRAIT_PIXELS, height: PORTRAIT_PIXELS });
    const open = () => replacePiece(setup, [{ kind: 'example', name }], suggestedFor(setup, name));
    part('example-cards').append(card(name, open, capitalised(descriptions[index]), canvas));
    return { canvas, stl: () => library.bytes('studio_example_write', name, PORTRAIT_FINENESS) };
  });
  for (const [name, purpose] of Object.entries(TEST_PRINTS)) {
    part('test-cards').append(card(name, () => showAside(setup, { kind: 'test', name }), purpose));
  }

  part('show-examples').onclick = () => {
    dialog.showModal();
    void drawPortraits(unpainted.splice(0));
  };
}
