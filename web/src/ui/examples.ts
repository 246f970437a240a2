// The dialog of examples and test prints.
import type { Library } from '../core/library';
import type { Changes } from '../core/settings';
import type { Source } from '../planner/work';
import { drawPortraits } from '../view/portraits';
import { button, byId, make, part } from './dom';
import { capitalised, titleOf } from './words';

const PORTRAIT_PIXELS = 240;
const PORTRAIT_FINENESS = 0.6;

/** The settings that an example is there to show. */
const SUGGESTED: Partial<Record<string, Changes>> = { mask: { supports: 'true' }, 'tilted-vase': { up: 'auto' } };

const TEST_PRINTS = {
  flow: 'How much to extrude',
  slope: 'How steeply a bead can climb',
  overhang: 'How far a wall can lean',
};

export function offerExamples(library: Library, open: (source: Source, changes?: Changes) => void): void {
  const dialog = byId('examples', HTMLDialogElement);
  const card = (source: Source, description: string, ...picture: Node[]) => {
    const choose = () => {
      dialog.close();
      open(source, SUGGESTED[source.name]);
    };
    return button('card', choose, ...picture, make('b', {}, titleOf(source.name)), make('span', {}, description));
  };

  const descriptions = library.list('studio_example_description');
  const unpainted = library.list('studio_example_name').map((name, index) => {
    const canvas = make('canvas', { width: PORTRAIT_PIXELS, height: PORTRAIT_PIXELS });
    part('example-cards').append(card({ kind: 'example', name }, capitalised(descriptions[index]), canvas));
    return { canvas, stl: () => library.bytes('studio_example_write', name, PORTRAIT_FINENESS) };
  });
  for (const [name, purpose] of Object.entries(TEST_PRINTS)) {
    part('test-cards').append(card({ kind: 'test', name }, purpose));
  }

  part('show-examples').onclick = () => {
    dialog.showModal();
    void drawPortraits(unpainted.splice(0));
  };
}
