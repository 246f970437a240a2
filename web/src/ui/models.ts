// The models on the bed: which they are, and opening, copying, removing and saving them.
import type { Session } from '../planner/session';
import { arrangeModels, copyModel, removeModel, showAside } from '../state/bed';
import { type Aside, keyOf, type ModelSource, stemOf, withoutEnding } from '../state/piece';
import type { Setup } from '../state/setup';
import { button, chooseFiles, download, make, part, say } from './dom';
import type { Files } from './files';
import { showToast } from './toast';
import { counted, messageOf, sentence, titleOf } from './words';

export function nameOf({ kind, name }: ModelSource | Aside): string {
  if (kind === 'test') return `${titleOf(name)} test`;
  if (kind === 'pot') return withoutEnding(name);
  return kind === 'example' ? titleOf(name) : name;
}

export class ModelsPanel {
  private listed = '';

  constructor(
    private readonly setup: Setup,
    private readonly session: Session,
    files: Files,
  ) {
    part('open-model').onclick = () => chooseFiles((chosen) => void files.take(chosen, 'open'), '', true);
    part('add-model').onclick = () => chooseFiles((chosen) => void files.take(chosen, 'add'), '', true);
    part('copy-model').onclick = () => copyModel(setup);
    part('remove-model').onclick = () => removeModel(setup);
    part('arrange').onclick = () => arrangeModels(setup);
    part('close-aside').onclick = () => showAside(setup, undefined);
    part('save-project').onclick = () => void this.saveProject();
    setup.watch(() => this.update());
  }

  update(): void {
    const { piece, item, selected } = this.setup;
    const { aside, models } = piece;
    const isCrowd = models.length > 1 && !aside;
    const info = this.session.models.get(keyOf(item.source))?.info;
    const facts = {
      file: info ? `${info.format} · ${counted(info.triangles, 'triangle')}` : '…',
      example: 'An example',
      pot: 'A drawn pot',
      test: 'A test print',
      gcode: 'G-code, checked for the printer below',
    };
    part('model-name').textContent = isCrowd ? counted(models.length, 'model') : nameOf(aside ?? item.source);
    part('model-facts').textContent = isCrowd ? '' : facts[(aside ?? item.source).kind];
    part('made-up-clay').hidden = aside !== undefined || !('stiffness' in piece.changes);
    say(part('close-aside'), aside ? `Back to ${nameOf(item.source)}` : '');
    part('model-list').hidden = part('remove-model').hidden = part('arrange').hidden = !isCrowd;
    document.body.classList.toggle('aside', aside !== undefined);

    const names = models.map(({ source }) => nameOf(source));
    if (JSON.stringify(names) !== this.listed) {
      const row = (name: string, index: number) =>
        button('', () => this.setup.select(index), make('span', {}, String(index + 1)), name);
      part('model-list').replaceChildren(...names.map(row));
    }
    this.listed = JSON.stringify(names);
    [...part('model-list').children].forEach((row, index) => (row.ariaPressed = String(index === selected)));
  }

  private async saveProject(): Promise<void> {
    const { piece } = this.setup;
    try {
      download(
        `${stemOf(piece)}.onecoil`,
        await this.session.ask('writeProject', piece, this.setup.recipeFor('piece')),
      );
    } catch (error) {
      showToast('problem', `Cannot save the project. ${sentence(messageOf(error))}`);
    }
  }
}
