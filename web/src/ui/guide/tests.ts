// The cards of the test prints: each gives its G-code, says how to read the print, and takes the result.
import { PlanOutput } from '../../core/api';
import { readValues } from '../../core/settings';
import type { Planner } from '../../planner/planner';
import { differences } from '../../state/printers';
import type { Setup } from '../../state/setup';
import { button, download, make, part, say, showPicture } from '../dom';
import { packing } from '../outputs';
import { parseLength } from '../units';
import { durationText, messageOf, plainly, titleOf } from '../words';

const PICTURE = { preview_width: '360', preview_height: '220' };
export const FALL_TESTS = ['wall', 'slow-wall', 'cone', 'slow-cone'];

export class TestCard {
  readonly element: HTMLElement;
  private readonly picture = make('img', { alt: '', hidden: true });
  private readonly reading = make('p', { className: 'note', role: 'status' });

  constructor(
    private readonly setup: Setup,
    private readonly planner: Planner,
    private readonly name: string,
    result: HTMLElement,
  ) {
    const get = button('', () => void this.plan(true), `Download the ${titleOf(name).toLowerCase()} test`);
    this.element = make(
      'div',
      { className: 'test' },
      this.picture,
      make('h3', {}, titleOf(name)),
      get,
      this.reading,
      result,
    );
  }

  /** The text describes the file as it was last planned, so it stays as it is while the user enters the result. */
  async plan(andDownload: boolean): Promise<void> {
    const { setup, planner, name } = this;
    const { profile, changes } = setup.recipeFor('printer');
    const piece = { ...setup.piece, aside: { kind: 'test', name } as const };
    const [output, ending] = andDownload ? packing(setup, PlanOutput.gcode, '.gcode') : [PlanOutput.preview, ''];
    const header = { model_name: name, timestamp: String(Math.floor(Date.now() / 1000)) };
    const recipe = { profile, changes: { ...changes, ...header, ...PICTURE } };
    try {
      // Both are queued at once, so that no other card's plan comes between them.
      const [report, bytes] = await Promise.all([planner.run('report', piece, recipe), planner.run('write', output)]);
      say(this.reading, `${durationText(report.minutes)}. ${plainly(report.instructions, setup.table)}`);
      if (andDownload) download(`${name}-test${ending}`, bytes);
      else showPicture(Object.assign(this.picture, { hidden: false }), new Blob([bytes], { type: 'image/png' }));
    } catch (error) {
      say(this.reading, plainly(messageOf(error), setup.table));
    }
  }
}

/** Returns the cards of the prints that are meant to fall, and makes the button fit the clay to their heights. */
export function offerFalls(setup: Setup, planner: Planner): TestCard[] {
  const boxes = FALL_TESTS.map((name) => make('input', { type: 'text', inputMode: 'decimal', id: `fall-${name}` }));
  part('fit-clay').onclick = async () => {
    const status = Object.assign(part('fit-status'), { className: 'note' });
    const falls = boxes.flatMap(({ value }, index) =>
      value.trim() ? `${FALL_TESTS[index]}=${parseLength(value, 1) ?? value.replaceAll(' ', '')}` : [],
    );
    say(status, 'Fitting…');
    try {
      const recipe = setup.recipeFor('printer');
      const { values, summary } = await planner.run('fitClay', recipe, falls.join(' '));
      setup.set(differences(values, readValues(setup.library, recipe)));
      say(status, plainly(summary.trim(), setup.table));
    } catch (error) {
      say(Object.assign(status, { className: 'problem' }), plainly(messageOf(error), setup.table));
    }
  };
  return FALL_TESTS.map((name, index) => {
    const label = make('label', { htmlFor: boxes[index].id }, `${titleOf(name)} fell at`);
    const control = make('span', { className: 'control' }, boxes[index], make('span', { className: 'unit' }, 'mm'));
    return new TestCard(setup, planner, name, make('div', { className: 'field number' }, label, control));
  });
}
