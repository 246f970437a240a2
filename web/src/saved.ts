// What survives a reload. Every later release must read what this one stores.
import { get, set } from 'idb-keyval';
import type { Changes } from './core/settings';
import type { Source } from './planner/work';

const SETTINGS_KEY = 'onecoil-studio';
const SOURCE_KEY = 'onecoil-studio-source';
const VERSION = 1;

export interface Saved {
  /** A built-in printer's name, or a key of `profiles`. */
  printer: string;
  /** The INI text of each loaded profile. Keys end in ".ini", which no built-in name does. */
  profiles: Record<string, string>;
  /** The changes made to each printer. */
  changes: Partial<Record<string, Changes>>;
  /** The changes to the settings of one job, which hold for any printer. */
  job: Changes;
}

const entriesOf = (value: unknown): [string, unknown][] =>
  typeof value === 'object' && value !== null ? Object.entries(value) : [];

const textsOf = (value: unknown) =>
  Object.fromEntries(entriesOf(value).filter((entry): entry is [string, string] => typeof entry[1] === 'string'));

function readStored(): Record<string, unknown> {
  try {
    return Object.fromEntries(entriesOf(JSON.parse(localStorage.getItem(SETTINGS_KEY) ?? '{}')));
  } catch {
    return {}; // storage is turned off, or holds something else
  }
}

const isNewer = (stored: Record<string, unknown>) => typeof stored.version === 'number' && stored.version > VERSION;

/** Keeps whatever has the right form. Whether the core takes it is for the caller to find out. */
export function loadSettings(): Saved {
  const stored = readStored();
  const { printer, profiles, changes, job } = stored.version === VERSION ? stored : ({} as typeof stored);
  return {
    printer: typeof printer === 'string' ? printer : '',
    profiles: textsOf(profiles),
    changes: Object.fromEntries(entriesOf(changes).map(([name, value]) => [name, textsOf(value)])),
    job: textsOf(job),
  };
}

/** Returns whether they were stored. What a newer release stored, or another tab for other printers, is kept. */
export function saveSettings(saved: Saved): boolean {
  if (isNewer(readStored())) return false;
  const { printer, job } = saved;
  const before = loadSettings();
  const profiles = { ...saved.profiles, ...before.profiles };
  if (printer in saved.profiles) profiles[printer] = saved.profiles[printer];
  const changes = { ...before.changes, [printer]: saved.changes[printer] };
  try {
    localStorage.setItem(SETTINGS_KEY, JSON.stringify({ version: VERSION, printer, profiles, changes, job }));
    return true;
  } catch {
    return false;
  }
}

export async function loadSource(): Promise<Source | undefined> {
  try {
    const stored = await get<{ version: number; source: Source }>(SOURCE_KEY);
    return stored?.version === VERSION ? stored.source : undefined;
  } catch {
    return undefined;
  }
}

export async function saveSource(source: Source): Promise<void> {
  try {
    await set(SOURCE_KEY, { version: VERSION, source });
  } catch {
    // Without room for the model, a reload shows the one before. The user's file is still where it was.
  }
}
