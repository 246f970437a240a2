// The settings: a few in the open, where index.html names them, and all the others folded away by group.
import type { Setting } from '../core/api';
import type { Setup } from '../setup';
import { byId, make, part } from './dom';
import { Field } from './field';
import { figure } from './words';

/** The page fills these in itself. */
const UNLISTED = ['model_name', 'timestamp'];

export class Form {
  private readonly fields: Field[] = [];
  private readonly groups = new Map<string, { fold: HTMLDetailsElement; fields: Field[] }>();
  private readonly slider = byId('height-slider', HTMLInputElement);

  constructor(private readonly setup: Setup) {
    for (const setting of setup.table) if (!UNLISTED.includes(setting.name)) this.add(setting);
    this.slider.oninput = () => setup.set({ height: this.slider.value });
    const search = byId('search', HTMLInputElement);
    search.oninput = () => this.filter(search.value.trim().toLowerCase());
    const explain = part('explain');
    explain.onclick = () => (explain.ariaPressed = String(part('settings').classList.toggle('explained')));
    this.update();
  }

  update(): void {
    for (const field of this.fields) field.update();
    const { bed_z, height } = this.setup.values;
    this.slider.max = String(bed_z);
    if (height > 0) this.slider.value = String(height);
  }

  /** Shows the height that the model has while none is asked for. */
  showHeight(millimetres: number | undefined): void {
    byId('setting-height', HTMLInputElement).placeholder = millimetres === undefined ? '' : figure(millimetres);
    if (this.setup.values.height === 0) this.slider.value = String(millimetres ?? 0);
  }

  private add(setting: Setting): void {
    const field = new Field(setting, this.setup, setting.name === 'height' ? '0' : undefined);
    this.fields.push(field);
    const place = document.querySelector(`[data-setting="${setting.name}"]`);
    if (place) {
      place.replaceWith(field.element);
      return;
    }
    let group = this.groups.get(setting.group);
    if (!group) {
      group = { fold: make('details', { className: 'group' }, make('summary', {}, setting.group)), fields: [] };
      this.groups.set(setting.group, group);
      part('groups').append(group.fold);
    }
    group.fields.push(field);
    group.fold.append(field.element);
  }

  private filter(query: string): void {
    for (const { fold, fields } of this.groups.values()) {
      for (const { element, setting } of fields) {
        element.hidden = ![setting.name, setting.label, setting.group, setting.help]
          .join()
          .toLowerCase()
          .includes(query);
      }
      fold.hidden = fields.every((field) => field.element.hidden);
      fold.open = query !== '';
    }
    part('no-match').hidden = [...this.groups.values()].some(({ fold }) => !fold.hidden);
  }
}
