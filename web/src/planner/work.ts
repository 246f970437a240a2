// The slow calls. They run in the worker, which keeps the models, the job's stages and the last plan.
import * as api from '../core/api';
import type { Bytes, Handle, Library } from '../core/library';
import { type Changes, type Recipe, type Snapshot, snapshotOf, valuesOf, withSettings } from '../core/settings';
import { readToolpath, type Toolpath } from '../core/toolpath';
import { bytesOf, type HeldFile, holdFile, type Item, keyOf, type ModelSource, type Piece } from '../state/piece';
import { Shelf } from './shelf';

export interface Model {
  info: api.ModelInfo;
  stl: Bytes;
}

export interface Bed {
  /** The models that the page did not have yet, by key. */
  models: [key: string, model: Model][];
  /** Empty where the models cannot be placed. The plan then fails, and says why. */
  layout: api.Placed[];
}

export type Plan =
  | { report: api.Report; findings?: undefined; shell: Toolpath; supports: Toolpath }
  | { report?: undefined; findings: api.Findings; shell: Toolpath; supports?: undefined };

export interface Parts {
  stls: Bytes[];
  json: Bytes;
  png: Bytes;
}

interface SceneContents {
  models: { name: string; file: number; settings: Changes }[];
  picture?: string;
}

/** A pot's text is kept as such, for the editor. */
function sourceOf(file: HeldFile, bytes: Bytes, { format }: api.ModelInfo): ModelSource {
  if (format.toLowerCase() !== 'pot') return { kind: 'file', ...file };
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  return { kind: 'pot', name: file.name, text: new TextDecoder(encoding).decode(bytes) };
}

export class Work {
  private readonly shelf: Shelf;
  private job: Handle = 0;
  private plan: Handle = 0;

  constructor(private readonly library: Library) {
    this.shelf = new Shelf(library);
  }

  /** This and the next three throw for a file that the core cannot read. */
  async readModel(file: HeldFile): Promise<ModelSource> {
    return sourceOf(file, await bytesOf(file), this.infoOf(await this.shelf.model({ kind: 'file', ...file })));
  }

  async readPicture(file: HeldFile): Promise<void> {
    await this.shelf.picture(file);
  }

  async readGcode(file: HeldFile, recipe: Recipe): Promise<void> {
    if ((await this.check(file, recipe)).shell.x.length > 1) return;
    throw new api.CoreError(api.Status.format, 'it has no move, so it is not G-code for a printer');
  }

  async readProject(file: HeldFile): Promise<{ piece: Piece; settings: Snapshot }> {
    const { library } = this;
    const [scene, settings] = library.createPair('oc_project_read', await bytesOf(file));
    const snapshot = library.using('settings', settings, () => snapshotOf(library, settings));
    const { contents, files, picture } = library.using('scene', scene, () => {
      const contents = library.json('oc_scene_write', scene, 0, api.SceneOutput.json) as SceneContents;
      const held = (name: string, index: number) => holdFile(name, library.bytes('oc_scene_write_file', scene, index));
      const files = contents.models.map(({ name, file }, index) => (file === index ? held(name, index) : undefined));
      return { contents, files, picture: contents.picture ? held(contents.picture, api.SCENE_PICTURE) : undefined };
    });
    const models: Item[] = [];
    for (const [index, { name, file, settings }] of contents.models.entries()) {
      const source = files[index] ? await this.readModel(files[index]) : { ...models[file].source, name };
      models.push({ source, own: settings });
    }
    return { piece: { models, picture, changes: {} }, settings: snapshot };
  }

  async writeProject(piece: Piece, recipe: Recipe): Promise<Bytes> {
    const copies = new Map<string, [pointer: number, size: number]>();
    try {
      const files: [pointer: number, size: number][] = [];
      for (const { source } of piece.models) {
        let copy = copies.get(keyOf(source));
        if (!copy) {
          const bytes = await this.shelf.fileOf(source);
          copies.set(keyOf(source), (copy = [this.library.copy(bytes), bytes.length]));
        }
        files.push(copy);
      }
      return this.withScene(await this.shelf.scene(piece, files), recipe, (scene, settings) =>
        this.library.bytes('oc_scene_write', scene, settings, api.SceneOutput.project),
      );
    } finally {
      for (const [pointer] of copies.values()) this.library.call('free', pointer);
    }
  }

  /** Places the models without slicing them. The search for the best way up is left to the plan. */
  async layOut(piece: Piece, recipe: Recipe, known: string[]): Promise<Bed> {
    const { library } = this;
    const bed: Bed = { models: [], layout: [] };
    for (const [key, source] of new Map(piece.models.map(({ source }) => [keyOf(source), source]))) {
      const model = await this.shelf.model(source);
      if (known.includes(key)) continue;
      const stl = library.bytes('oc_model_write', model, api.ModelOutput.stl);
      bed.models.push([key, { info: this.infoOf(model), stl }]);
    }
    this.shelf.keepFor(piece);
    const models = piece.models.map(({ source, own }) => ({
      source,
      own: own.up === 'auto' ? { ...own, up: 'z' } : own,
    }));
    try {
      this.withScene(await this.shelf.scene({ ...piece, models }), recipe, (scene, settings) => {
        const layout = library.json('oc_scene_write', scene, settings, api.SceneOutput.layout);
        bed.layout = (layout as { models: api.Placed[] }).models;
      });
    } catch (error) {
      if (!(error instanceof api.CoreError)) throw error;
    }
    return bed;
  }

  async slice(piece: Piece, recipe: Recipe, overhang: boolean): Promise<Plan> {
    const { library } = this;
    if (piece.aside?.kind === 'gcode') return this.check(piece.aside, recipe, overhang);
    const report = await this.report(piece, recipe);
    const collapse = typeof report.collapse?.margin === 'number';
    return {
      report,
      shell: readToolpath(library, 'plan', [this.plan, api.ToolpathKind.shell], { overhang, collapse }),
      supports: readToolpath(library, 'plan', [this.plan, api.ToolpathKind.supports]),
    };
  }

  /** Plans the models, or the test print before them, and gives only the figures. */
  async report(piece: Piece, recipe: Recipe): Promise<api.Report> {
    const { library } = this;
    const { aside } = piece;
    library.call('oc_plan_free', this.plan);
    this.plan = 0;
    this.job ||= library.create('oc_job_new');
    this.plan = aside
      ? withSettings(library, recipe, (settings) => library.create('oc_calibrate', aside.name, settings))
      : this.withScene(await this.shelf.scene(piece), recipe, (scene, settings) =>
          library.create('oc_job_slice', this.job, scene, settings),
        );
    return library.json('oc_plan_write', this.plan, api.PlanOutput.report) as api.Report;
  }

  /** Writes one of the last plan's outputs. */
  write(output: number): Bytes {
    return this.library.bytes('oc_plan_write', this.plan, output);
  }

  private async check(file: HeldFile, recipe: Recipe, overhang = false): Promise<Plan> {
    const { library } = this;
    const bytes = await bytesOf(file);
    const check = withSettings(library, recipe, (settings) => library.create('oc_check_read', bytes, settings));
    return library.using('check', check, () => ({
      findings: library.json('oc_check_write', check, api.CheckOutput.json) as api.Findings,
      shell: readToolpath(library, 'check', [check], { overhang }),
    }));
  }

  async split(source: ModelSource, recipe: Recipe): Promise<Parts> {
    const { library } = this;
    const model = await this.shelf.model(source);
    const parts = withSettings(library, recipe, (settings) => library.create('oc_split', model, settings));
    return library.using('parts', parts, () => {
      const length = library.call('oc_parts_count', parts);
      return {
        stls: Array.from({ length }, (_, index) => library.bytes('oc_parts_write_stl', parts, index)),
        json: library.bytes('oc_parts_write', parts, api.PartsOutput.json),
        png: library.bytes('oc_parts_write', parts, api.PartsOutput.picture),
      };
    });
  }

  /** `falls` is as for oc_fit_clay. */
  fitClay(recipe: Recipe, falls: string): { values: api.Values; summary: string } {
    const { library } = this;
    return withSettings(library, recipe, (settings) => {
      const summary = library.text('oc_fit_clay', settings, falls);
      return { values: valuesOf(library, settings), summary };
    });
  }

  private infoOf(model: Handle): api.ModelInfo {
    return this.library.json('oc_model_write', model, api.ModelOutput.json) as api.ModelInfo;
  }

  /** Frees the scene. */
  private withScene<T>(scene: Handle, recipe: Recipe, use: (scene: Handle, settings: Handle) => T): T {
    const { library } = this;
    return library.using('scene', scene, () => withSettings(library, recipe, (settings) => use(scene, settings)));
  }
}
