// Settings as plain data that can be stored and sent, and how the core turns them into a handle.
import { CoreError, type Imported, type Setting, SettingsOutput, Status, type Values } from './api';
import type { Bytes, Handle, Library } from './library';

/** Values as they were typed, by the setting's name. */
export type Changes = Record<string, string>;

export interface Recipe {
  /** A built-in printer's name, or an INI file. */
  profile: string | Bytes;
  changes: Changes;
}

export function withSettings<T>(library: Library, { profile, changes }: Recipe, use: (settings: Handle) => T): T {
  const opened = library.create(typeof profile === 'string' ? 'oc_settings_open' : 'oc_settings_read', profile);
  return library.using('settings', opened, (settings) => {
    for (const [name, value] of Object.entries(changes)) {
      if (name === 'by_height') library.run('oc_settings_set', settings, name, ''); // or the value would be appended
      library.run('oc_settings_set', settings, name, value);
    }
    return use(settings);
  });
}

/** All that a handle holds, in forms that outlive it. */
export interface Snapshot {
  profile: Bytes;
  values: Values;
}

export const valuesOf = (library: Library, settings: Handle) =>
  library.json('oc_settings_write', settings, SettingsOutput.json) as Values;

export const snapshotOf = (library: Library, settings: Handle): Snapshot => ({
  profile: library.bytes('oc_settings_write', settings, SettingsOutput.ini),
  values: valuesOf(library, settings),
});

export const readTable = (library: Library) =>
  (library.json('oc_settings_write', 0, SettingsOutput.table) as { settings: Setting[] }).settings;

export const readValues = (library: Library, recipe: Recipe) =>
  withSettings(library, recipe, (handle) => valuesOf(library, handle));

export const writeProfile = (library: Library, recipe: Recipe) =>
  withSettings(library, recipe, (handle) => library.bytes('oc_settings_write', handle, SettingsOutput.ini));

/** Reads a profile of ours, or else another slicer's. `preset` names one printer of a bundle. */
export function readProfile(library: Library, bytes: Bytes, preset?: string): Snapshot & { imported?: Imported } {
  try {
    return withSettings(library, { profile: bytes, changes: {} }, (handle) => snapshotOf(library, handle));
  } catch (asOurs) {
    try {
      return library.using('settings', library.create('oc_settings_import', bytes, preset ?? 0), (handle) => ({
        ...snapshotOf(library, handle),
        imported: library.json('oc_settings_write', handle, SettingsOutput.importJson) as Imported,
      }));
    } catch (asForeign) {
      throw asForeign instanceof CoreError && asForeign.status === Status.format ? asOurs : asForeign;
    }
  }
}
