// The dialog that splits a model, shows how its parts fit together, and opens one of them for printing.
import { zipSync } from 'fflate';
import { Cancelled } from '../planner/planner';
import type { Session } from '../planner/session';
import type { Parts } from '../planner/work';
import { startPiece } from '../state/bed';
import { holdFile, withoutEnding } from '../state/piece';
import type { Setup } from '../state/setup';
import { button, byId, download, part, say, showPicture } from './dom';
import { counted, messageOf, plainly } from './words';

export class PartsDialog {
  private readonly dialog = byId('parts', HTMLDialogElement);
  /** Shown only while a split is under way. */
  readonly progress = byId('parts-progress', HTMLProgressElement);

  constructor(
    private readonly setup: Setup,
    private readonly session: Session,
  ) {
    part('split').onclick = () => void this.split();
    part('show-parts').onclick = () => this.dialog.showModal();
    this.dialog.onclose = () => {
      if (!this.progress.hidden) session.restart();
    };
  }

  async split(): Promise<void> {
    const status = part('parts-status');
    part('parts-result').hidden = part('show-parts').hidden = true;
    say(status, 'Looking for where to cut. Close this to stop.');
    this.dialog.showModal();
    Object.assign(this.progress, { hidden: false, value: 0 });
    try {
      const { source } = this.setup.item;
      const parts = await this.session.ask('split', source, this.setup.recipeFor('model'));
      const count = parts.stls.length;
      say(status, count > 1 ? `${counted(count, 'part')}, each turned for printing.` : 'This model needs no cut.');
      this.show(parts, withoutEnding(source.name));
    } catch (error) {
      if (!(error instanceof Cancelled)) say(status, plainly(messageOf(error), this.setup.table));
    } finally {
      this.progress.hidden = true;
    }
  }

  private show({ stls, json, png }: Parts, stem: string): void {
    showPicture(byId('parts-picture', HTMLImageElement), new Blob([png], { type: 'image/png' }));
    const { changes } = this.setup.piece;
    const open = (index: number) => {
      this.dialog.close();
      const file = holdFile(`${stem}-part-${index + 1}.stl`, stls[index]);
      startPiece(this.setup, [{ kind: 'file', isPart: true, ...file }], { ...changes, supports: 'true' });
    };
    part('part-buttons').replaceChildren(
      ...stls.map((_, index) => button('', () => open(index), `Plan part ${index + 1}`)),
    );
    part('download-parts').onclick = () => {
      const files = Object.fromEntries(stls.map((stl, index) => [`part-${index + 1}.stl`, stl]));
      download(`${stem}-parts.zip`, zipSync({ ...files, 'parts.json': json, 'parts.png': png }));
    };
    part('parts-result').hidden = false;
    say(part('show-parts'), `Parts of ${stem}`);
  }
}
