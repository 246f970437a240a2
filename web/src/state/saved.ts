// What survives a reload. Every later release must read what this one stores.
//
// One record in localStorage holds the printers, the materials and the piece. The piece's files are in IndexedDB, each
// under its id. Version 1 had `job` in place of the piece, and kept its one model in IndexedDB.
import { delMany, get, keys, setMany } from 'idb-keyval';
import type { Changes } from '../core/settings';
import { type Aside, filesOf, type HeldFile, type ModelSource, type Piece, pieceOf } from './piece';

const SETTINGS_KEY = 'onecoil-studio';
const FILE_PREFIX = 'onecoil-studio-file:';
const VERSION_1_SOURCE_KEY = 'onecoil-studio-source';
const VERSION = 2;
const FIRST_EXAMPLE: ModelSource = { kind: 'example', name: 'branching-vase' };

export interface Saved {
  /** A built-in printer's name, or a key of `profiles`. */
  printer: string;
  /** The INI text of each loaded profile. Keys end in ".ini", which no built-in name does. */
  profiles: Record<string, string>;
  /** The changes made to each printer, and to the material of its profile. */
  changes: Partial<Record<string, Changes>>;
  /** The user's materials by name, and which of them each printer is loaded with. */
  materials: Record<string, Changes>;
  loadedWith: Partial<Record<string, string>>;
  piece: Piece;
}

const entriesOf = (value: unknown): [string, unknown][] =>
  typeof value === 'object' && value !== null ? Object.entries(value) : [];
const fieldsOf = (value: unknown) => Object.fromEntries(entriesOf(value));
const textsOf = (value: unknown) =>
  Object.fromEntries(entriesOf(value).filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
const tablesOf = (value: unknown) => Object.fromEntries(entriesOf(value).map(([name, one]) => [name, textsOf(one)]));

/** Gives nothing where storage is turned off, or holds something else. */
export function readRecord(key: string): Record<string, unknown> {
  try {
    return fieldsOf(JSON.parse(localStorage.getItem(key) ?? '{}'));
  } catch {
    return {};
  }
}

/** Returns whether it was stored. */
export function writeRecord(key: string, record: object): boolean {
  try {
    localStorage.setItem(key, JSON.stringify(record));
    return true;
  } catch {
    return false;
  }
}

async function fetchStored(key: string): Promise<unknown> {
  try {
    return await get(key);
  } catch {
    return undefined;
  }
}

const isNewer = ({ version }: Record<string, unknown>) => typeof version === 'number' && version > VERSION;

function equipmentOf(stored: Record<string, unknown>): Omit<Saved, 'piece'> {
  return {
    printer: typeof stored.printer === 'string' ? stored.printer : '',
    profiles: textsOf(stored.profiles),
    changes: tablesOf(stored.changes),
    materials: tablesOf(stored.materials),
    loadedWith: textsOf(stored.loadedWith),
  };
}

/** Adds to `lost` the names of files that the browser has not kept. */
async function pieceFrom(stored: unknown, lost: string[]): Promise<Piece> {
  const revive = async (value: unknown): Promise<unknown> => {
    const { name, id, kind, text } = fieldsOf(value);
    if (typeof name !== 'string' || (kind === 'pot' && typeof text !== 'string')) return undefined;
    if (typeof id !== 'string') return value;
    const data = await fetchStored(FILE_PREFIX + id);
    if (data instanceof Blob) return { ...fieldsOf(value), data };
    lost.push(name);
    return undefined;
  };
  const { name, models, picture, changes, aside } = fieldsOf(stored);
  const piece: Piece = {
    name: typeof name === 'string' ? name : undefined,
    models: [],
    picture: (await revive(picture)) as HeldFile | undefined,
    changes: textsOf(changes),
    aside: (await revive(aside)) as Aside | undefined,
  };
  for (const [, item] of entriesOf(models)) {
    const source = (await revive(fieldsOf(item).source)) as ModelSource | undefined;
    if (source) piece.models.push({ source, own: textsOf(fieldsOf(item).own) });
  }
  return piece.models.length > 0 ? piece : pieceOf(FIRST_EXAMPLE);
}

/** Its changes still hold the model's own settings. */
async function version1Piece(job: unknown): Promise<Piece> {
  const { version, source } = fieldsOf(await fetchStored(VERSION_1_SOURCE_KEY));
  const subject = version === 1 ? (source as ModelSource | (Aside & { kind: 'test' })) : FIRST_EXAMPLE;
  const piece = subject.kind === 'test' ? { ...pieceOf(FIRST_EXAMPLE), aside: subject } : pieceOf(subject);
  return { ...piece, changes: textsOf(job) };
}

/** Keeps whatever has the right form. Whether the core takes it is for the caller to find out. */
export async function load(): Promise<{ saved: Saved; lost: string[] }> {
  const record = readRecord(SETTINGS_KEY);
  const stored = isNewer(record) ? {} : record;
  const lost: string[] = [];
  const piece = stored.version === VERSION ? await pieceFrom(stored.piece, lost) : await version1Piece(stored.job);
  return { saved: { ...equipmentOf(stored), piece }, lost };
}

async function storeFiles(files: HeldFile[]): Promise<void> {
  const wanted = new Map(files.map(({ id, data }) => [FILE_PREFIX + id, data]));
  const held = await keys<string>();
  await setMany([...wanted].filter(([key]) => !held.includes(key)));
  const isOurs = (key: string) => key === VERSION_1_SOURCE_KEY || key.startsWith(FILE_PREFIX);
  await delMany(held.filter((key) => typeof key === 'string' && isOurs(key) && !wanted.has(key)));
}

let storing = Promise.resolve();

/** Returns whether it was stored. What a newer release stored, or another tab for other printers, is kept. */
export function save(saved: Saved, previous: Saved): boolean {
  const stored = readRecord(SETTINGS_KEY);
  if (isNewer(stored)) return false;
  const { printer, piece } = saved;
  const before = equipmentOf(stored);
  for (const key of Object.keys(previous.profiles))
    if (!Object.hasOwn(saved.profiles, key)) Reflect.deleteProperty(before.profiles, key);
  const merged = <T>(theirs: Partial<Record<string, T>>, ours: Partial<Record<string, T>>, key = '') =>
    ({ ...ours, ...theirs, [key]: Object.hasOwn(ours, key) ? ours[key] : undefined }) as object;
  const isStored = writeRecord(SETTINGS_KEY, {
    version: VERSION,
    printer,
    profiles: merged(before.profiles, saved.profiles, printer),
    changes: merged(before.changes, saved.changes, printer),
    materials: merged(before.materials, saved.materials, saved.loadedWith[printer]),
    loadedWith: merged(before.loadedWith, saved.loadedWith, printer),
    piece,
  });
  // A file that finds no room is named at the next load.
  if (isStored) storing = storing.then(() => storeFiles(filesOf(piece))).catch(() => undefined);
  return isStored;
}
