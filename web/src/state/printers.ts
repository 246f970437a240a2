// Choosing, loading and keeping printers and materials.
import type { Imported, Values } from '../core/api';
import type { Bytes } from '../core/library';
import { type Changes, readProfile, readValues, type Snapshot, writeProfile } from '../core/settings';
import { withoutEnding } from './piece';
import type { Saved } from './saved';
import { filtered, FIRST_PRINTER, type Setup } from './setup';

const PROFILE_ENDING = '.ini';

export interface Printer {
  key: string;
  title: string;
  kind: 'clay' | 'plastic' | 'loaded';
}

export const isPlastic = (values: Values) => Boolean(values.nozzle_temperature);
export const isLoaded = ({ profiles, printer }: Saved) => Object.hasOwn(profiles, printer);

export function builtInPrinters(setup: Setup): Printer[] {
  return setup.library.list('oc_printer_name').map((key) => {
    const values = setup.originalOf(key);
    return { key, title: values.printer_name || key, kind: isPlastic(values) ? 'plastic' : 'clay' };
  });
}

export const loadedPrinters = ({ profiles }: Saved) =>
  Object.keys(profiles).map((key): Printer => ({ key, title: withoutEnding(key), kind: 'loaded' }));

/** Returns, as changes, those of `values` that differ from `from`. */
export function differences(values: Values, from: Values): Changes {
  const changed = Object.entries(values).filter(([name, value]) => value !== from[name]);
  return Object.fromEntries(changed.map(([name, value]) => [name, String(value)]));
}

export const printerChanges = (setup: Setup) =>
  filtered(setup.state.changes[setup.state.printer] ?? {}, (name) => setup.scopeOf(name) === 'printer');

export function choosePrinter(setup: Setup, key: string): void {
  setup.edit((draft) => (draft.printer = key));
}

export function removePrinter(setup: Setup): void {
  setup.edit((draft) => {
    Reflect.deleteProperty(draft.profiles, draft.printer);
    draft.printer = Object.keys(draft.profiles).at(-1) ?? FIRST_PRINTER;
  });
}

/** Leaves the material and the piece as they are. */
export function resetPrinter(setup: Setup): void {
  setup.edit(({ changes, printer }) => {
    changes[printer] = filtered(changes[printer] ?? {}, (name) => setup.scopeOf(name) !== 'printer');
  });
}

/** Returns a key for a new profile, or that of a profile with the same name and text. */
function freeKey({ profiles, changes }: Saved, name: string, text: string): string {
  for (let number = 1; ; number++) {
    const key = `${name}${number > 1 ? ` ${number}` : ''}${PROFILE_ENDING}`;
    if (!Object.hasOwn(profiles, key)) return key;
    if (profiles[key] === text && Object.keys(changes[key] ?? {}).length === 0) return key;
  }
}

/** Adds a profile and chooses it. It never takes the place of another, which may hold a calibration. */
function addProfile(draft: Saved, name: string, profile: Bytes): void {
  const text = new TextDecoder().decode(profile);
  draft.printer = freeKey(draft, name, text);
  draft.profiles[draft.printer] = text;
  draft.changes[draft.printer] = {};
  draft.loadedWith[draft.printer] = '';
}

/** Throws when the core refuses the file. For another slicer's profile, returns what had to be guessed. */
export function loadProfile(setup: Setup, fileName: string, bytes: Bytes, preset?: string): Imported | undefined {
  const { profile, values, imported } = readProfile(setup.library, bytes, preset);
  setup.edit((draft) => {
    addProfile(draft, preset ?? withoutEnding(fileName).replace(/\.def$/, ''), profile);
    // A written profile leaves out the settings of one job, but a file may state them, and the program obeys it.
    setup.assign(draft, differences(values, setup.originalOf(draft.printer, draft)));
  });
  return imported;
}

/** The printer and its material, without the piece. */
export function exportProfile(setup: Setup): { name: string; bytes: Bytes } {
  const { printer } = setup.state;
  const name = isLoaded(setup.state) ? printer : `my-${printer}${PROFILE_ENDING}`;
  return { name, bytes: writeProfile(setup.library, setup.recipeFor('printer')) };
}

/** Makes the printer's changes part of a profile of the user's, where no reset reaches them. */
export function keepPrinter(setup: Setup, name: string): void {
  const { state, library } = setup;
  const { profile } = setup.recipeFor('printer');
  const bytes = writeProfile(library, { profile, changes: { ...state.changes[state.printer], printer_name: name } });
  setup.edit((draft) => {
    if (isLoaded(state) && name === withoutEnding(state.printer)) {
      draft.profiles[state.printer] = new TextDecoder().decode(bytes);
      draft.changes[state.printer] = {};
    } else addProfile(draft, name, bytes);
    draft.loadedWith[draft.printer] = setup.material;
  });
}

/** Gives a project's settings to the piece in `draft`. Its printer joins the list, unless it is there. */
export function adoptSettings(setup: Setup, draft: Saved, name: string, { profile, values }: Snapshot): void {
  const { library, table } = setup;
  const isForPiece = (setting: string) => setup.scopeOf(setting) === 'piece';
  const unlike = (printer: string) =>
    differences(values, readValues(library, setup.recipeFor('printer', { ...draft, printer })));
  const known = [draft.printer, ...Object.keys(draft.profiles), ...library.list('oc_printer_name')].find((printer) =>
    Object.keys(unlike(printer)).every(isForPiece),
  );
  if (known) draft.printer = known;
  else {
    const plain = table.filter((row) => row.scope === 'piece').map((row) => [row.name, String(row.default)] as const);
    addProfile(draft, `Printer of ${name}`, writeProfile(library, { profile, changes: Object.fromEntries(plain) }));
  }
  draft.piece.changes = filtered(unlike(draft.printer), (setting) => !['model_name', 'timestamp'].includes(setting));
}

export function chooseMaterial(setup: Setup, name: string): void {
  setup.edit((draft) => (draft.loadedWith[draft.printer] = name));
}

/** Keeps all the values of the material in use under a name, so that it is the same on any printer. */
export function nameMaterial(setup: Setup, name: string): void {
  const rows = setup.table.filter((row) => row.scope === 'material');
  const values = Object.fromEntries(rows.map((row) => [row.name, String(setup.values[row.name])]));
  setup.edit((draft) => {
    draft.materials = { ...draft.materials, [name]: values };
    draft.loadedWith[draft.printer] = name;
  });
}
