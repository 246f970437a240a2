// Settings as plain data that can be stored and sent, and how the core turns them into a handle.
import { type Setting, SettingsOutput, type Values } from './api';
import type { Bytes, Handle, Library } from './library';

/** Values as they were typed, by the setting's name. */
export type Changes = Record<string, string>;

export interface Recipe {
  /** A built-in printer's name, or an INI file. */
  profile: string | Bytes;
  changes: Changes;
}

export function withSettings<T>(library: Library, { profile, changes }: Recipe, use: (settings: Handle) => T): T {
  const settings = library.create(typeof profile === 'string' ? 'oc_settings_open' : 'oc_settings_read', profile);
  try {
    for (const [name, value] of Object.entries(changes)) library.run('oc_settings_set', settings, name, value);
    return use(settings);
  } finally {
    library.call('oc_settings_free', settings);
  }
}

export const readTable = (library: Library) =>
  (library.json('oc_settings_write', 0, SettingsOutput.table) as { settings: Setting[] }).settings;

export const readValues = (library: Library, recipe: Recipe) =>
  withSettings(library, recipe, (handle) => library.json('oc_settings_write', handle, SettingsOutput.json) as Values);

export const writeProfile = (library: Library, recipe: Recipe) =>
  withSettings(library, recipe, (handle) => library.bytes('oc_settings_write', handle, SettingsOutput.ini));
