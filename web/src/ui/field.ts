// One row of the form, made from one row of the settings table.
import type { Setting } from '../core/api';
import type { Setup } from '../setup';
import { button, make, say } from './dom';
import { messageOf, sentence, titleOf, withLabels } from './words';

const UP_CHOICES: Partial<Record<string, string>> = {
  z: 'As drawn (Z)',
  '-z': 'Upside down (−Z)',
  y: 'Y',
  '-y': '−Y',
  x: 'X',
  '-x': '−X',
  auto: 'Best way up',
};

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

function makeControl({ name, type, choices = [], multiline, min = -1 }: Setting): Control {
  if (type === 'flag') return make('input', { type: 'checkbox', role: 'switch' });
  if (type === 'choice') {
    const title = (choice: string) => (name === 'up' ? UP_CHOICES[choice] : undefined) ?? titleOf(choice);
    return make('select', {}, ...choices.map((choice) => new Option(title(choice), choice)));
  }

  if (multiline) return make('textarea', { rows: 4, spellcheck: false });
  // Numbers are typed as text too, so that the core alone decides what a number is, as it does in a profile.
  // A tablet's number pad has no minus sign.
  return make('input', {
    type: 'text',
    inputMode: min >= 0 ? 'decimal' : 'text',
    autocomplete: 'off',
    spellcheck: false,
  });
}

export class Field {
  readonly element: HTMLElement;
  readonly control: Control;
  private readonly problem = make('p', { className: 'problem', role: 'alert', hidden: true });
  private readonly undo: HTMLButtonElement;
  private shown = '';

  /** With `blank`, an empty box stands for that value. */
  constructor(
    readonly setting: Setting,
    private readonly setup: Setup,
    private readonly blank?: string,
  ) {
    const { name, label, unit, type } = setting;
    const id = `setting-${name}`;
    const help = make('p', { className: 'help', id: `${id}-help` }, withLabels(setting.help, setup.table));
    this.control = Object.assign(makeControl(setting), { id, name, onchange: () => this.commit() });
    this.control.setAttribute('aria-describedby', help.id);
    this.undo = button('undo', () => this.restore(), '↺');
    this.undo.title = this.undo.ariaLabel = `Reset ${label}`;
    this.element = make(
      'div',
      { className: `field ${type}` },
      make('label', { htmlFor: id, title: help.textContent }, label),
      this.undo,
      make('span', { className: 'control' }, this.control, unit && make('span', { className: 'unit' }, unit)),
      help,
      this.problem,
    );
  }

  /** Leaves alone what the user is typing, unless the value itself has changed. */
  update(): void {
    const { name } = this.setting;
    const text = String(this.setup.values[name]);
    this.undo.hidden = text === String(this.setup.original[name]);
    if (text !== this.shown || document.activeElement !== this.control) this.show(text);
  }

  private show(text: string): void {
    this.shown = text;
    if (this.control instanceof HTMLInputElement && this.setting.type === 'flag')
      this.control.checked = text === 'true';
    else this.control.value = text === this.blank ? '' : text;
    this.complain('');
  }

  private commit(): void {
    const { control, setting } = this;
    const isFlag = control instanceof HTMLInputElement && setting.type === 'flag';
    try {
      this.setup.set({ [setting.name]: isFlag ? String(control.checked) : control.value || (this.blank ?? '') });
      this.complain('');
    } catch (error) {
      this.complain(sentence(withLabels(messageOf(error), this.setup.table)));
    }
  }

  private restore(): void {
    const { name } = this.setting;
    this.setup.set({ [name]: String(this.setup.original[name]) });
    this.control.focus();
  }

  private complain(text: string): void {
    say(this.problem, text);
    this.control.ariaInvalid = String(text !== '');
  }
}
