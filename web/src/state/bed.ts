// Changes to the models on the bed.
import type { Placed, Remedy } from '../core/api';
import type { Changes } from '../core/settings';
import { type Aside, type Item, type ModelSource, type Piece, pieceOf } from './piece';
import { filtered, type Setup } from './setup';

const unplaced = (own: Changes) => filtered(own, (name) => name !== 'place');

/** Clears the bed, and the settings of the piece that was on it. */
export function startPiece(setup: Setup, sources: ModelSource[], changes: Changes = {}): void {
  setup.edit((draft) => {
    draft.piece = { ...pieceOf(sources[0]), models: sources.map((source) => ({ source, own: {} })), changes };
  });
}

/** Returns whether the bed holds anything but examples. */
export const holdsWork = ({ models }: Piece) => models.some(({ source }) => source.kind !== 'example');

export const hasFileNamed = ({ models }: Piece, name: string) =>
  models.some(({ source }) => source.kind !== 'example' && source.name === name);

/** A file with the name of one on the bed is a new version of it, and keeps its size and place. */
export function addModels(setup: Setup, sources: ModelSource[]): void {
  const { piece: before } = setup;
  setup.edit(({ piece }) => {
    piece.aside = undefined;
    for (const source of sources) {
      if (!hasFileNamed(before, source.name)) piece.models.push({ source, own: {} });
      else for (const item of piece.models) if (item.source.name === source.name) item.source = source;
    }
  });
  setup.select(setup.piece.models.findLastIndex(({ source }) => source.name === sources.at(-1)?.name));
}

export function addModel(setup: Setup, item: Item): void {
  setup.edit(({ piece }) => Object.assign(piece, { models: [...piece.models, item], aside: undefined }));
  setup.select(setup.piece.models.length - 1);
}

export const copyModel = (setup: Setup) => addModel(setup, { ...setup.item, own: unplaced(setup.item.own) });

export function removeModel(setup: Setup): void {
  if (setup.piece.models.length > 1) setup.edit(({ piece }) => piece.models.splice(setup.selected, 1));
}

/** The core arranges whatever has no place. */
export function arrangeModels(setup: Setup): void {
  setup.edit(({ piece }) => piece.models.forEach((item) => (item.own = unplaced(item.own))));
}

/** Fixes every model where the layout has it, so that moving one leaves the others. Each copy becomes a model. */
export function placeModels(setup: Setup, layout: Placed[]): void {
  setup.edit(({ piece }) => {
    piece.models = layout.map(({ index, place }): Item => {
      const { source, own } = piece.models[index];
      const rounded = place.map((value) => Number(value.toFixed(1)));
      return { source, own: { ...filtered(own, (name) => name !== 'copies'), place: rounded.join() } };
    });
  });
}

export function showAside(setup: Setup, aside: Aside | undefined): void {
  setup.edit(({ piece }) => (piece.aside = aside));
}

/** A remedy that names no model is for them all. */
export function applyRemedy(setup: Setup, { set }: Remedy): void {
  const changes = filtered(set, (name) => name !== 'model');
  const models = 'model' in set ? [Number(set.model)] : [...setup.piece.models.keys()];
  setup.edit((draft) => models.forEach((model) => setup.assign(draft, changes, model)));
}
