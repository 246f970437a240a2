// What is to be printed: the models on the bed, the picture on their walls, and the settings that belong to them.
import type { Changes } from '../core/settings';

export interface HeldFile {
  name: string;
  /** Stands for the content, which is too large to compare. */
  id: string;
  data: Blob;
}

export type ModelSource =
  | { kind: 'example'; name: string }
  | { kind: 'pot'; name: string; text: string }
  /** A part was cut from a model, and has its final size. */
  | ({ kind: 'file'; isPart?: boolean } & HeldFile);

export interface Item {
  source: ModelSource;
  /** Its size, orientation and place. */
  own: Changes;
}

/** Something shown in place of the models, which wait behind it. */
export type Aside = { kind: 'test'; name: string } | ({ kind: 'gcode' } & HeldFile);

export interface Piece {
  /** The name of the project that it was opened from. */
  name?: string;
  models: Item[];
  picture?: HeldFile;
  changes: Changes;
  aside?: Aside;
}

/** The settings that each model has for itself. */
export const OWN_SETTINGS = ['scale', 'height', 'up', 'rotate_x', 'rotate_y', 'rotate_z', 'place', 'copies', 'plate'];

/** Holds a copy of the bytes, so that later changes to the file on disk do no harm. */
export function holdFile(name: string, bytes: BlobPart): HeldFile {
  return { name, id: crypto.getRandomValues(new Uint32Array(2)).join(), data: new Blob([bytes]) };
}

export const bytesOf = async ({ data }: HeldFile) => new Uint8Array(await data.arrayBuffer());

export const pieceOf = (source: ModelSource): Piece => ({ models: [{ source, own: {} }], changes: {} });

/** Equal for sources of the same shape. */
export function keyOf(source: ModelSource): string {
  if (source.kind === 'file') return source.id;
  return source.kind === 'pot' ? source.text : source.name;
}

export function filesOf({ models, picture, aside }: Piece): HeldFile[] {
  return [...models.map(({ source }) => source), picture, aside].filter((part) => part !== undefined && 'id' in part);
}

export const withoutEnding = (name: string) => name.replace(/(?<=.)(\.gcode)?\.[^.]*$/i, '');

/** For naming files. */
export function stemOf({ name, models, aside }: Piece): string {
  if (aside) return aside.kind === 'test' ? `${aside.name}-test` : withoutEnding(aside.name);
  return name ?? withoutEnding(models[0].source.name);
}
