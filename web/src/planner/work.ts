// The slow calls. They run in the worker, which keeps the last model and the last plan.
import { type ModelInfo, ModelOutput, PartsOutput, PlanOutput, type Report, ToolpathKind } from '../core/api';
import type { Bytes, Handle, Library } from '../core/library';
import { type Recipe, withSettings } from '../core/settings';
import { readToolpath, type Toolpath } from '../core/toolpath';
import { type Beads, buildBeads } from './beads';

export type ModelSource = { kind: 'example'; name: string } | { kind: 'file'; name: string; id: string; data: Blob };
export type Source = ModelSource | { kind: 'test'; name: string };

export interface Model {
  info: ModelInfo;
  stl: Bytes;
}

export interface Print {
  toolpath: Toolpath;
  beads: Beads;
}

export interface Plan {
  report: Report;
  shell: Print;
  supports: Print;
}

export interface Parts {
  stls: Bytes[];
  json: Bytes;
  png: Bytes;
}

export class Work {
  private model: Handle = 0;
  private modelKey = '';
  private plan: Handle = 0;

  constructor(private readonly library: Library) {}

  async describe(source: ModelSource): Promise<Model> {
    const model = await this.open(source);
    return {
      info: this.library.json('oc_model_write', model, ModelOutput.json) as ModelInfo,
      stl: this.library.bytes('oc_model_write', model, ModelOutput.stl),
    };
  }

  async slice(source: Source, recipe: Recipe): Promise<Plan> {
    const { library } = this;
    library.call('oc_plan_free', this.plan);
    this.plan = 0;
    const [call, subject] =
      source.kind === 'test' ? ['oc_calibrate', source.name] : ['oc_slice', await this.open(source)];
    this.plan = withSettings(library, recipe, (settings) => library.create(call, subject, settings));
    return {
      report: library.json('oc_plan_write', this.plan, PlanOutput.report) as Report,
      shell: this.print(ToolpathKind.shell),
      supports: this.print(ToolpathKind.supports),
    };
  }

  /** Writes one of the last plan's outputs. */
  write(output: number): Bytes {
    return this.library.bytes('oc_plan_write', this.plan, output);
  }

  async split(source: ModelSource, recipe: Recipe): Promise<Parts> {
    const { library } = this;
    const model = await this.open(source);
    const parts = withSettings(library, recipe, (settings) => library.create('oc_split', model, settings));
    try {
      const length = library.call('oc_parts_count', parts);
      return {
        stls: Array.from({ length }, (_, index) => library.bytes('oc_parts_write_stl', parts, index)),
        json: library.bytes('oc_parts_write', parts, PartsOutput.json),
        png: library.bytes('oc_parts_write', parts, PartsOutput.picture),
      };
    } finally {
      library.call('oc_parts_free', parts);
    }
  }

  private print(which: number): Print {
    const toolpath = readToolpath(this.library, this.plan, which);
    return { toolpath, beads: buildBeads(toolpath) };
  }

  private async open(source: ModelSource): Promise<Handle> {
    const key = source.kind === 'file' ? source.id : source.name;
    if (key === this.modelKey) return this.model;
    this.library.call('oc_model_free', this.model);
    [this.model, this.modelKey] = [0, ''];
    const bytes =
      source.kind === 'file'
        ? new Uint8Array(await source.data.arrayBuffer())
        : this.library.bytes('studio_example_write', source.name, 1);
    [this.model, this.modelKey] = [this.library.create('oc_model_read', bytes), key];
    return this.model;
  }
}
