// The dialog that splits a model, shows how its parts fit together, and opens one of them for printing.
import { zipSync } from 'fflate';
import type { Setting } from '../core/api';
import { Cancelled } from '../planner/planner';
import type { Parts } from '../planner/work';
import type { Session } from '../session';
import { button, byId, download, part, say } from './dom';
import { fileSource } from './files';
import { counted, messageOf, sentence, withLabels } from './words';

export class PartsDialog {
  private readonly dialog = byId('parts', HTMLDialogElement);
  /** Shown only while a split is under way. */
  readonly progress = byId('parts-progress', HTMLProgressElement);

  constructor(
    private readonly session: Session,
    private readonly table: Setting[],
  ) {
    part('split').onclick = () => void this.split();
    part('show-parts').onclick = () => this.dialog.showModal();
    this.dialog.onclose = () => {
      if (!this.progress.hidden) session.replan(); // which cancels the split
    };
  }

  async split(): Promise<void> {
    const status = part('parts-status');
    part('parts-result').hidden = part('show-parts').hidden = true;
    say(status, 'Looking for where to cut. Close this to stop.');
    this.dialog.showModal();
    Object.assign(this.progress, { hidden: false, value: 0 });
    try {
      const parts = await this.session.split();
      const count = parts.stls.length;
      say(status, count > 1 ? `${counted(count, 'part')}, each turned for printing.` : 'This model needs no cut.');
      this.show(parts, this.session.stem);
    } catch (error) {
      if (!(error instanceof Cancelled)) say(status, sentence(withLabels(messageOf(error), this.table)));
    } finally {
      this.progress.hidden = true;
    }
  }

  private show({ stls, json, png }: Parts, stem: string): void {
    const picture = byId('parts-picture', HTMLImageElement);
    URL.revokeObjectURL(picture.src);
    picture.src = URL.createObjectURL(new Blob([png], { type: 'image/png' }));
    const open = (index: number) => {
      this.dialog.close();
      this.session.open(fileSource(`${stem}-part-${index + 1}.stl`, stls[index]), { supports: 'true' });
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
