// All that the user has chosen: the printer, the material and the piece. Each setting belongs to one of the three, as
// the core's table says. The core checks each change before it is kept, and each can be undone.
import type { Setting, Values } from '../core/api';
import type { Library } from '../core/library';
import { type Changes, type Recipe, readTable, readValues } from '../core/settings';
import { History } from './history';
import { type Item, OWN_SETTINGS, type Piece } from './piece';
import { save, type Saved } from './saved';

export const FIRST_PRINTER = 'reference-clay';

export const filtered = (changes: Changes, keeps: (name: string, text: string) => boolean): Changes =>
  Object.fromEntries(Object.entries(changes).filter(([name, text]) => keeps(name, text)));

export class Setup {
  readonly table: Setting[];
  readonly history = new History<Saved>();
  /** Every setting, with the size and place of the selected model. */
  values: Values;
  /** The printer's own values, before any change. */
  original: Values;
  /** False when the browser would not keep the last change. */
  stored = true;
  private selection = 0;
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly library: Library,
    private saved: Saved,
  ) {
    this.table = readTable(library);
    this.dropRefused(saved);
    this.sort(saved);
    this.values = readValues(library, this.recipeFor('model'));
    this.original = this.originalOf(saved.printer);
  }

  get state(): Readonly<Saved> {
    return this.saved;
  }

  get piece(): Piece {
    return this.saved.piece;
  }

  get selected(): number {
    return Math.min(this.selection, this.piece.models.length - 1);
  }

  get item(): Item {
    return this.piece.models[this.selected];
  }

  /** The name of the user's material, or '' for that of the profile. */
  get material(): string {
    return materialOf(this.saved);
  }

  /** Calls the listener now, and after each change. */
  watch(listener: () => void): void {
    this.listeners.push(listener);
    listener();
  }

  scopeOf(name: string): Setting['scope'] | undefined {
    return this.table.find((row) => row.name === name)?.scope;
  }

  /** Gives the printer with its material; or those with the piece; or all those with the selected model's own. */
  recipeFor(reach: 'printer' | 'piece' | 'model', saved = this.saved): Recipe {
    const { piece, printer } = saved;
    const material = materialOf(saved);
    const changes = {
      ...filtered(saved.changes[printer] ?? {}, (name) => !material || this.scopeOf(name) !== 'material'),
      ...(material && saved.materials[material]),
      ...(reach !== 'printer' && piece.changes),
      ...(reach === 'model' && piece.models[Math.min(this.selection, piece.models.length - 1)].own),
    };
    return { profile: profileOf(saved, printer), changes };
  }

  originalOf(printer: string, saved = this.saved): Values {
    return readValues(this.library, { profile: profileOf(saved, printer), changes: {} });
  }

  select(model: number): void {
    this.selection = model;
    this.announce();
  }

  /** Throws, and changes nothing, when the core refuses a value. */
  set(changes: Changes, gesture?: unknown): void {
    this.edit((draft) => this.assign(draft, changes), gesture);
  }

  /** Puts each change where its setting belongs, in a state that `edit` has lent. */
  assign(draft: Saved, changes: Changes, model = this.selected): void {
    // A height overrules the scale, so whoever sets a scale means to drop the height.
    const wanted = 'scale' in changes ? { height: '0', ...changes } : changes;
    const values = readValues(this.library, { profile: profileOf(draft, draft.printer), changes: wanted });
    const original = this.originalOf(draft.printer, draft);
    for (const name of Object.keys(wanted)) {
      const home = this.homeOf(draft, name, model);
      Reflect.deleteProperty(draft.piece.changes, name); // an example may have brought a clay of its own
      // A named material states every value, so that it is the same on any printer.
      const isNamed = home === draft.materials[materialOf(draft)];
      if (values[name] === original[name] && !isNamed) Reflect.deleteProperty(home, name);
      else home[name] = String(values[name]);
    }
  }

  /** Makes one step of history from whatever `change` does to a copy of the state. If that throws, nothing changes. */
  edit(change: (draft: Saved) => void, gesture?: unknown): void {
    const draft = structuredClone(this.saved);
    change(draft);
    this.sort(draft);
    if (JSON.stringify(draft) === JSON.stringify(this.saved)) return;
    readValues(this.library, this.recipeFor('model', draft));
    this.history.record(this.saved, gesture);
    this.adopt(draft);
  }

  /** A profile or a material stays in the list when its making is undone. */
  step(direction: 'undo' | 'redo'): void {
    const { profiles, materials } = this.saved;
    const to = this.history.step(direction, this.saved);
    if (!to) return;
    this.adopt({ ...to, profiles: { ...profiles, ...to.profiles }, materials: { ...materials, ...to.materials } });
  }

  private homeOf(saved: Saved, name: string, model: number): Changes {
    const [scope, material] = [this.scopeOf(name), materialOf(saved)];
    if (OWN_SETTINGS.includes(name)) return saved.piece.models[Math.min(model, saved.piece.models.length - 1)].own;
    if (scope === 'piece') return saved.piece.changes;
    return scope === 'material' && material ? saved.materials[material] : (saved.changes[saved.printer] ??= {});
  }

  /** Storage of version 1 has a piece's settings among each printer's. They move when that printer is chosen. */
  private sort(saved: Saved): void {
    const { piece, printer } = saved;
    const isForPiece = (name: string) => this.scopeOf(name) === 'piece';
    const changes = saved.changes[printer] ?? {};
    const ofPiece = { ...piece.changes, ...filtered(changes, isForPiece) };
    saved.changes[printer] = filtered(changes, (name) => !isForPiece(name));
    piece.changes = filtered(ofPiece, (name) => !OWN_SETTINGS.includes(name));
    for (const item of piece.models)
      item.own = { ...filtered(ofPiece, (name) => !(name in piece.changes)), ...item.own };
  }

  /** Damaged storage must not keep the page from starting. */
  private dropRefused(saved: Saved): void {
    const accepts = (profile: Recipe['profile'], changes: Changes = {}) => {
      try {
        readValues(this.library, { profile, changes });
        return true;
      } catch {
        return false;
      }
    };
    const accepted = (changes: Changes = {}) =>
      filtered(changes, (name, text) => accepts(FIRST_PRINTER, { [name]: text }));
    saved.profiles = filtered(saved.profiles, (key) => accepts(profileOf(saved, key)));
    if (!accepts(profileOf(saved, saved.printer))) saved.printer = FIRST_PRINTER;
    for (const tables of [saved.changes, saved.materials]) {
      for (const key of Object.keys(tables)) tables[key] = accepted(tables[key]);
    }
    saved.piece.changes = accepted(saved.piece.changes);
    for (const item of saved.piece.models) item.own = accepted(item.own);
  }

  private adopt(saved: Saved): void {
    this.stored = save(saved, this.saved);
    this.saved = saved;
    this.announce();
  }

  private announce(): void {
    this.values = readValues(this.library, this.recipeFor('model'));
    this.original = this.originalOf(this.saved.printer);
    for (const listener of this.listeners) listener();
  }
}

function profileOf({ profiles }: Saved, key: string): Recipe['profile'] {
  return Object.hasOwn(profiles, key) ? new TextEncoder().encode(profiles[key]) : key;
}

function materialOf({ materials, loadedWith, printer }: Saved): string {
  const name = loadedWith[printer] ?? '';
  return Object.hasOwn(materials, name) ? name : '';
}
