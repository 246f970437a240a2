// The settings: a few in the open, where index.html names them, and all the others folded away by what they belong to.
import type { Setting } from '../core/api';
import type { Setup } from '../state/setup';
import { byId, make, part } from './dom';
import { Field } from './field';

/** The page fills these in itself. */
const UNLISTED = ['model_name', 'timestamp'];
const BLANKS: Partial<Record<string, string>> = { height: '0', texture_to: '0', picture_repeats: '0' };
const PLACEHOLDERS: Partial<Record<string, string>> = { texture_to: 'The rim', picture_repeats: 'To fit' };

export class Form {
  private readonly fields = new Map<string, Field>();
  private readonly groups = new Map<string, { fold: HTMLDetailsElement; fields: Field[] }>();
  private readonly slider = byId('height-slider', HTMLInputElement);

  /** `onVerdict` is called when a value is refused, and when that is put right. */
  constructor(
    private readonly setup: Setup,
    private readonly onVerdict: () => void,
  ) {
    for (const setting of setup.table) if (!UNLISTED.includes(setting.name)) this.add(setting);
    for (const [name, text = ''] of Object.entries(PLACEHOLDERS)) this.hint(name, text);
    this.slider.oninput = () => setup.set({ height: this.slider.value }, this.slider);
    const search = byId('search', HTMLInputElement);
    search.oninput = () => this.filter(search.value.trim().toLowerCase());
    const explain = part('explain');
    explain.onclick = () => (explain.ariaPressed = String(part('settings').classList.toggle('explained')));
    setup.watch(() => this.update());
  }

  /** A field that shows something other than what was planned. */
  get refused(): Field | undefined {
    return [...this.fields.values()].find((field) => field.isRefused);
  }

  /** Shows the height and the place that the model has while none is asked for. */
  showPlacing(heightMm: number | undefined, place: number[] = []): void {
    this.hint('height', heightMm === undefined ? '' : (this.fields.get('height')?.format(Math.round(heightMm)) ?? ''));
    this.hint('place', place.map(Math.round).join());
    if (this.setup.values.height === 0) this.slider.value = String(heightMm ?? 0);
  }

  private hint(name: string, text: string): void {
    this.fields.get(name)?.control.setAttribute('placeholder', text);
  }

  private update(): void {
    for (const field of this.fields.values()) field.update();
    const { bed_z, height } = this.setup.values;
    this.slider.max = String(bed_z);
    if (height > 0) this.slider.value = String(height);
  }

  private add(setting: Setting): void {
    const field = new Field(setting, this.setup, { blank: BLANKS[setting.name], onVerdict: this.onVerdict });
    this.fields.set(setting.name, field);
    const place = document.querySelector(`[data-setting="${setting.name}"]`);
    if (place) {
      place.append(field.element);
      return;
    }
    const key = `${setting.scope} ${setting.group}`;
    let group = this.groups.get(key);
    if (!group) {
      group = { fold: make('details', { className: 'group' }, make('summary', {}, setting.group)), fields: [] };
      this.groups.set(key, group);
      part(`${setting.scope}-groups`).append(group.fold);
    }
    group.fields.push(field);
    group.fold.append(field.element);
  }

  private filter(query: string): void {
    const matches = ({ setting }: Field) =>
      [setting.name, setting.label, setting.group, setting.help].join().toLowerCase().includes(query);
    for (const { fold, fields } of this.groups.values()) {
      for (const field of fields) field.element.hidden = !matches(field);
      fold.hidden = !fields.some(matches);
      fold.open = query !== '';
    }
    const above = [...this.fields.values()].filter(
      (field) => query && matches(field) && !part('more').contains(field.element),
    );
    const labels = above.map(({ setting }) => `“${setting.label}”`).join(', ');
    part('no-match').textContent = labels ? `Further up: ${labels}.` : 'No setting matches.';
    part('no-match').hidden = !labels && [...this.groups.values()].some(({ fold }) => !fold.hidden);
  }
}
