// Sets up a printer in steps: the machine, the nozzle, the test prints and the clay. The result is a profile of the
// user's, which is kept at each step, since the test prints may take a day.
import type { Imported } from '../../core/api';
import { valuesOf, withSettings } from '../../core/settings';
import { Cancelled, Planner } from '../../planner/planner';
import { withoutEnding } from '../../state/piece';
import { differences, isLoaded, keepPrinter, loadProfile } from '../../state/printers';
import type { Setup } from '../../state/setup';
import { button, byId, chooseFiles, make, part, say } from '../dom';
import { Field, type FieldOptions } from '../field';
import { presetsOf } from '../files';
import { offerPrinters, saveProfile } from '../printer';
import { messageOf, plainly, sentence } from '../words';
import { drawNozzle } from './nozzle';
import { Savings } from './savings';
import { offerFalls, TestCard } from './tests';

const STEPS = ['machine', 'nozzle', 'tests', 'clay'] as const;
type Step = (typeof STEPS)[number];

/** The setting that each test measures. */
const TESTS = { flow: 'flow', slope: 'slope_limit', overhang: 'overhang_limit' };
const WIDTHS: Partial<Record<string, string>> = {
  nozzle_tip_radius: 'Width at the tip',
  nozzle_body_radius: 'Greatest width',
};

export class Guide {
  private readonly dialog = byId('guide', HTMLDialogElement);
  private readonly name = byId('guide-name', HTMLInputElement);
  /** A worker of its own, so that the plan on the page stays. */
  private readonly planner: Planner;
  private readonly savings: Savings;
  private readonly fields: Field[] = [];
  private readonly tests: TestCard[];
  private step: Step = 'machine';
  private named = '';
  /** The built-in printer that the user began with. */
  private basis: string | undefined;
  private comparison = 0;

  constructor(
    core: WebAssembly.Module,
    private readonly setup: Setup,
  ) {
    this.planner = new Planner(core);
    this.savings = new Savings(setup, this.planner);
    for (const place of this.dialog.querySelectorAll<HTMLElement>('[data-guide]')) {
      place.append(...(place.dataset.guide?.split(' ').map((name) => this.field(name)) ?? []));
    }
    this.tests = Object.entries(TESTS).map(([test, name]) => new TestCard(setup, this.planner, test, this.field(name)));
    part('guide-test-cards').append(...this.tests.map(({ element }) => element));
    const falls = offerFalls(setup, this.planner);
    part('guide-fall-cards').append(...falls.map(({ element }) => element));
    offerPrinters(setup, byId('guide-printer', HTMLSelectElement));

    part('guide-printer').addEventListener('input', () => (this.basis = undefined));
    part('set-up').onclick = () => this.open();
    part('guide-import').onclick = () => chooseFiles(([file]) => void this.import(file));
    part('guide-save').onclick = () => saveProfile(setup);
    part('guide-back').onclick = () => this.go(STEPS[STEPS.indexOf(this.step) - 1]);
    part('guide-next').onclick = () => this.go(STEPS.at(STEPS.indexOf(this.step) + 1));
    for (const step of STEPS) part(`to-${step}`).onclick = () => this.go(step);
    part('guide-nozzle').addEventListener('focusin', () => this.drawNozzle());
    this.dialog.onclose = () => {
      if (this.step !== 'machine') this.keep();
      this.planner.close();
    };
    setup.watch(() => this.dialog.open && this.update());
  }

  /** With `imported`, it says what had to be guessed in another slicer's profile. */
  open(imported?: Imported): void {
    [this.named, this.basis] = ['', undefined];
    if (!this.dialog.open) this.dialog.showModal();
    this.show('machine');
    this.showImport(imported);
  }

  private field(name: string): HTMLElement {
    const setting = this.setup.table.find((row) => row.name === name);
    if (!setting) throw new Error(`the core has no setting ${name}`);
    const options: FieldOptions = { prefix: 'guide', asWidth: WIDTHS[name] };
    if (name === 'nozzle_diameter') options.apply = (text) => this.changeNozzle(text);
    const field = new Field(setting, this.setup, options);
    this.fields.push(field);
    return field.element;
  }

  /** The bead, the layers and the tip follow the opening. */
  private changeNozzle(text: string): void {
    const { library } = this.setup;
    const recipe = this.setup.recipeFor('printer');
    const asked = { ...recipe, changes: { ...recipe.changes, nozzle_diameter: text } };
    const { nozzle_diameter } = withSettings(library, asked, (settings) => valuesOf(library, settings));
    const changes = withSettings(library, recipe, (settings) => {
      const before = valuesOf(library, settings);
      library.run('oc_settings_change_nozzle', settings, nozzle_diameter);
      return differences(valuesOf(library, settings), before);
    });
    this.setup.set(changes);
  }

  private keep(): void {
    keepPrinter(this.setup, this.name.value.trim() || 'My printer');
  }

  private go(step: Step | undefined): void {
    const refused = this.fields.find((field) => field.isRefused);
    refused?.control.focus();
    if (refused) return;
    this.keep();
    if (step) this.show(step);
    else this.dialog.close();
  }

  private show(step: Step): void {
    this.step = step;
    this.dialog.scrollTop = 0;
    for (const one of STEPS) {
      part(`guide-${one}`).hidden = one !== step;
      part(`to-${one}`).ariaCurrent = one === step ? 'step' : null;
    }
    part('guide-back').hidden = step === STEPS[0];
    part('guide-save').hidden = step !== STEPS.at(-1);
    part('guide-next').textContent = step === STEPS.at(-1) ? 'Finish' : 'Next';
    if (step === 'tests') for (const card of this.tests) void card.plan(false);
    this.update();
  }

  private update(): void {
    const { state, values } = this.setup;
    for (const field of this.fields) field.update();
    if (state.printer !== this.named && this.step === 'machine') {
      if (!isLoaded(state)) this.basis = state.printer.startsWith('reference') ? undefined : state.printer;
      this.name.value = isLoaded(state) ? withoutEnding(state.printer) : `My ${values.printer_name}`;
    } else if (state.printer !== this.named && isLoaded(state)) this.name.value = withoutEnding(state.printer);
    this.named = state.printer;
    if (this.step !== 'nozzle') return;
    this.drawNozzle();
    void this.compare();
  }

  private drawNozzle(): void {
    const active = this.fields.find(({ control }) => control === document.activeElement)?.setting.name;
    part('nozzle-sheet').replaceChildren(drawNozzle(this.setup.values, active ?? ''));
  }

  private async compare(): Promise<void> {
    const comparison = ++this.comparison;
    const status = part('savings');
    this.planner.cancel();
    status.textContent = 'Counting paths…';
    try {
      const text = await this.savings.describe(this.basis);
      if (comparison === this.comparison) status.textContent = text;
    } catch (error) {
      if (comparison !== this.comparison || error instanceof Cancelled) return;
      status.textContent = plainly(messageOf(error), this.setup.table);
    }
  }

  private async import(file: File, preset?: string): Promise<void> {
    try {
      this.showImport(loadProfile(this.setup, file.name, new Uint8Array(await file.arrayBuffer()), preset));
      this.basis = undefined;
    } catch (error) {
      const offers = presetsOf(error, (chosen) => void this.import(file, chosen));
      const problem = make('p', { className: 'problem' });
      say(problem, `Cannot load ${file.name}. ${sentence(messageOf(error))}`);
      const buttons = offers.map((offer) => button('', () => offer.take(), offer.label));
      part('import-report').replaceChildren(problem, make('div', { className: 'buttons' }, ...buttons));
    }
  }

  private showImport(imported: Imported | undefined): void {
    const { table } = this.setup;
    part('import-report').replaceChildren();
    if (!imported) return;
    const labelOf = (name: string) => table.find((row) => row.name === name)?.label ?? name;
    const lines = [
      ...imported.notices.map(({ message }) => plainly(message, table)),
      ...imported.guessed.map(
        ({ name, value, reason }) => `${labelOf(name)} ${String(value)}: ${plainly(reason, table)}`,
      ),
    ];
    const title = `Read from ${imported.source}.${lines.length > 0 ? ' Check what it did not say:' : ''}`;
    part('import-report').append(make('p', {}, title), make('ul', {}, ...lines.map((line) => make('li', {}, line))));
  }
}
