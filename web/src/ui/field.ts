// One row of a form, made from one row of the settings table.
import type { Setting } from '../core/api';
import type { Setup } from '../state/setup';
import { outsideClick } from './click';
import { button, make, say } from './dom';
import { MM_PER_INCH, parseLength, usesInches } from './units';
import { choiceTitle, messageOf, plainly, withLabels } from './words';

/** The sizes of a piece. Beads and nozzles are measured in mm everywhere. */
const IN_INCHES = ['height', 'texture_from', 'texture_to'];

export interface FieldOptions {
  /** Tells this field from another of the same setting. */
  prefix?: string;
  /** The value that an empty box stands for. */
  blank?: string;
  /** Shows a radius as the width that calipers give, under this label. */
  asWidth?: string;
  /** Takes the place of setting the value. */
  apply?: (text: string) => void;
  onVerdict?: () => void;
}

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

function makeControl({ name, type, choices = [], multiline, min = -1 }: Setting): Control {
  if (type === 'flag') return make('input', { type: 'checkbox', role: 'switch' });
  if (type === 'choice') return make('select', {}, ...choices.map((one) => new Option(choiceTitle(name, one), one)));
  if (multiline) return make('textarea', { rows: 4, spellcheck: false });
  // Numbers are typed as text too, so that the core decides what a number is, as it does in a profile.
  // A tablet's number pad has no minus sign.
  return make('input', {
    type: 'text',
    inputMode: min >= 0 ? 'decimal' : 'text',
    autocomplete: 'off',
    spellcheck: false,
  });
}

const trimmed = (value: number, digits: number) => String(Number(value.toFixed(digits)));

export class Field {
  readonly element: HTMLElement;
  readonly control: Control;
  private readonly problem = make('p', { className: 'problem', role: 'alert', hidden: true });
  private readonly unit = make('span', { className: 'unit' });
  private readonly undo: HTMLButtonElement;
  private shown: string | undefined;

  constructor(
    readonly setting: Setting,
    private readonly setup: Setup,
    private readonly options: FieldOptions = {},
  ) {
    const { name, type } = setting;
    const label = options.asWidth ?? setting.label;
    const id = `${options.prefix ?? 'setting'}-${name}`;
    const helpText = options.asWidth ? '' : withLabels(setting.help, this.labels);
    const help = make('p', { className: 'help', id: `${id}-help` }, helpText);
    this.control = Object.assign(makeControl(setting), { id, name });
    this.control.onchange = () => outsideClick(() => this.commit());
    this.control.onkeydown = (event) => {
      if (event.key !== 'Escape' || !this.isRefused) return;
      event.preventDefault(); // or a dialog would close too
      this.show();
    };
    this.control.setAttribute('aria-describedby', help.id);
    this.undo = button('undo', () => this.restore(), '↺');
    this.undo.title = this.undo.ariaLabel = `Reset ${label}`;
    this.element = make(
      'div',
      { className: `field ${type}` },
      make('label', { htmlFor: id, title: helpText }, label),
      this.undo,
      make('span', { className: 'control' }, this.control, this.unit),
      help,
      this.problem,
    );
  }

  get isRefused(): boolean {
    return !this.problem.hidden;
  }

  /** Leaves alone what the user is typing, unless the value itself has changed. */
  update(): void {
    const { name, unit } = this.setting;
    this.undo.hidden = this.setup.values[name] === this.setup.original[name];
    say(this.unit, this.inInches ? 'in' : unit);
    if (this.text !== this.shown || (this.isRefused && document.activeElement !== this.control)) this.show();
  }

  /** Returns a length as this field would show it. */
  format(mm: number): string {
    if (this.inInches) return trimmed(mm / MM_PER_INCH, 3);
    return trimmed(this.options.asWidth ? 2 * mm : mm, 6);
  }

  /** Settings are typed by name into `by_height`, so its help and complaints keep the names. */
  private get labels(): Setting[] {
    return this.setting.name === 'by_height' ? [] : this.setup.table;
  }

  private get inInches(): boolean {
    return usesInches() && IN_INCHES.includes(this.setting.name);
  }

  private get text(): string {
    const value = this.setup.values[this.setting.name];
    if (String(value) === this.options.blank) return '';
    return this.setting.unit === 'mm' && typeof value === 'number' ? this.format(value) : String(value);
  }

  private show(): void {
    const { control } = this;
    this.shown = this.text;
    if (control instanceof HTMLInputElement && this.setting.type === 'flag') control.checked = this.shown === 'true';
    else control.value = this.shown;
    this.complain('');
  }

  private typed(): string {
    const { control, setting, options } = this;
    if (control instanceof HTMLInputElement && setting.type === 'flag') return String(control.checked);
    if (control.value === '' || setting.unit !== 'mm') return control.value || (options.blank ?? '');
    const mm = parseLength(control.value, this.inInches ? MM_PER_INCH : 1);
    if (mm !== undefined) return trimmed(options.asWidth ? mm / 2 : mm, 6);
    if (this.inInches || options.asWidth) throw new Error('Give a length, such as 100 mm or 4 in');
    return control.value;
  }

  private commit(): void {
    try {
      if (this.options.apply) this.options.apply(this.typed());
      else this.setup.set({ [this.setting.name]: this.typed() });
      this.show();
    } catch (error) {
      this.complain(plainly(messageOf(error), this.labels));
    }
  }

  private restore(): void {
    const { name } = this.setting;
    this.setup.set({ [name]: String(this.setup.original[name]) });
    this.control.focus();
  }

  private complain(text: string): void {
    const wasRefused = this.isRefused;
    say(this.problem, text);
    this.control.ariaInvalid = String(text !== '');
    if (this.isRefused !== wasRefused) this.options.onVerdict?.();
  }
}
