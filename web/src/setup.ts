// The chosen printer and the user's changes to its settings. The core checks each value before it is kept.
import type { Setting, Values } from './core/api';
import type { Bytes, Library } from './core/library';
import { type Changes, type Recipe, readTable, readValues, writeProfile } from './core/settings';
import { loadSettings, saveSettings } from './saved';

const FIRST_PRINTER = 'reference-clay';
const PROFILE_ENDING = '.ini';

export interface Printer {
  key: string;
  title: string;
  kind: 'clay' | 'plastic' | 'loaded';
}

export class Setup {
  readonly table: Setting[];
  values: Values;
  /** The printer's own values, before any change. */
  original: Values;
  /** False when the browser would not keep the last change. */
  stored = true;
  onChange: (() => void) | undefined;
  private readonly saved = loadSettings();

  constructor(private readonly library: Library) {
    this.table = readTable(library);
    this.dropRefused();
    this.values = readValues(library, this.recipe);
    this.original = this.originalOf(this.printer);
  }

  get printer(): string {
    return this.saved.printer;
  }

  get recipe(): Recipe {
    return { profile: this.profileOf(this.printer), changes: { ...this.printerChanges, ...this.saved.job } };
  }

  get printerChanges(): Changes {
    return this.saved.changes[this.printer] ?? {};
  }

  printers(): Printer[] {
    const builtIn = this.library.list('oc_printer_name').map((key): Printer => {
      const values = this.originalOf(key);
      return { key, title: values.printer_name || key, kind: values.nozzle_temperature ? 'plastic' : 'clay' };
    });
    return [
      ...builtIn,
      ...Object.keys(this.saved.profiles).map((key): Printer => ({ key, title: key, kind: 'loaded' })),
    ];
  }

  choosePrinter(key: string): void {
    this.saved.printer = key;
    this.changed();
  }

  /** Throws, and changes nothing, when the core refuses a value. */
  set(changes: Changes): void {
    // A height overrules the scale, so whoever sets a scale means to drop the height.
    const wanted = 'scale' in changes ? { height: '0', ...changes } : changes;
    const { profile, changes: before } = this.recipe;
    const values = readValues(this.library, { profile, changes: { ...before, ...wanted } });
    const changed = this.table.filter(({ name }) => values[name] !== this.original[name]);
    const texts = (job: boolean) =>
      Object.fromEntries(changed.filter((row) => row.job === job).map(({ name }) => [name, String(values[name])]));
    this.saved.job = texts(true);
    this.saved.changes[this.printer] = texts(false);
    this.changed();
  }

  /** Forgets the size, orientation and other settings of the job before. */
  startJob(changes: Changes): void {
    this.saved.job = {};
    this.set(changes);
  }

  resetPrinter(): void {
    this.saved.changes[this.printer] = {};
    this.changed();
  }

  /** Throws when the core refuses the file. */
  loadProfile(fileName: string, profile: Bytes): void {
    const recipe = { profile, changes: {} };
    const values = readValues(this.library, recipe);
    const key = fileName.toLowerCase().endsWith(PROFILE_ENDING) ? fileName : fileName + PROFILE_ENDING;
    this.saved.profiles[key] = new TextDecoder().decode(writeProfile(this.library, recipe));
    // A written profile leaves out the settings of one job, but a file may state them, and the program obeys it.
    for (const row of this.table) {
      if (row.job && values[row.name] !== row.default) this.saved.job[row.name] = String(values[row.name]);
    }
    this.saved.printer = key;
    this.resetPrinter();
  }

  writeProfile(): { name: string; bytes: Bytes } {
    const name = this.printer in this.saved.profiles ? this.printer : `my-${this.printer}${PROFILE_ENDING}`;
    return { name, bytes: writeProfile(this.library, this.recipe) };
  }

  private profileOf(key: string): Recipe['profile'] {
    return Object.hasOwn(this.saved.profiles, key) ? new TextEncoder().encode(this.saved.profiles[key]) : key;
  }

  private originalOf(key: string): Values {
    return readValues(this.library, { profile: this.profileOf(key), changes: {} });
  }

  /** Damaged storage must not keep the page from starting. */
  private dropRefused(): void {
    const { saved } = this;
    const accepts = (profile: Recipe['profile'], changes: Changes = {}) => {
      try {
        readValues(this.library, { profile, changes });
        return true;
      } catch {
        return false;
      }
    };
    const keep = (texts: Changes, test: (name: string, text: string) => boolean) =>
      Object.fromEntries(Object.entries(texts).filter(([name, text]) => test(name, text)));
    const accepted = (changes: Changes = {}) => keep(changes, (name, text) => accepts(FIRST_PRINTER, { [name]: text }));
    saved.profiles = keep(saved.profiles, (key) => accepts(this.profileOf(key)));
    if (!accepts(this.profileOf(saved.printer))) saved.printer = FIRST_PRINTER;
    for (const key of Object.keys(saved.changes)) saved.changes[key] = accepted(saved.changes[key]);
    saved.job = accepted(saved.job);
  }

  private changed(): void {
    this.values = readValues(this.library, this.recipe);
    this.original = this.originalOf(this.printer);
    this.stored = saveSettings(this.saved);
    this.onChange?.();
  }
}
