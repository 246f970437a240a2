// The model, and the plan that follows from it and the settings. Every change starts a new plan.
import type { Bytes } from './core/library';
import type { Changes } from './core/settings';
import { Cancelled, Planner } from './planner/planner';
import type { Model, Parts, Plan, Source } from './planner/work';
import { saveSource } from './saved';
import type { Setup } from './setup';

/** Long enough that a slider's drag does not start a worker for every step. */
const SETTLE_MS = 120;

export interface SessionListener {
  /** Whatever was shown is now out of date. */
  started(): void;
  progressed(stage: string, fraction: number): void;
  opened(source: Source, model: Model | undefined): void;
  planned(plan: Plan): void;
  failed(error: unknown): void;
}

export class Session {
  private readonly planner: Planner;
  private opened = false;
  private timer = 0;
  /** Requests on the finished plan wait for each other, since a new run would cancel the one before. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    core: WebAssembly.Module,
    private readonly setup: Setup,
    public source: Source,
    private readonly listener: SessionListener,
  ) {
    this.planner = new Planner(core, (stage, fraction) => listener.progressed(stage, fraction));
  }

  /** The model's name without its ending, for naming files. */
  get stem(): string {
    const { kind, name } = this.source;
    return kind === 'test' ? `${name}-test` : name.replace(/(?<=.)\.[^.]*$/, '');
  }

  /** A new version of the same file keeps its size and orientation. */
  open(source: Source, changes: Changes = {}): void {
    const isRevision = source.kind === 'file' && source.name === this.source.name;
    this.source = source;
    this.opened = false;
    void saveSource(source);
    if (isRevision) this.setup.set(changes);
    else this.setup.startJob(changes);
  }

  replan(): void {
    this.planner.cancel();
    this.listener.started();
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.plan(), SETTLE_MS);
  }

  write(output: number): Promise<Bytes> {
    return this.enqueue(() => this.planner.run('write', output));
  }

  split(): Promise<Parts> {
    const { source } = this;
    if (source.kind === 'test') return Promise.reject(new Error('A test print cannot be split.'));
    return this.enqueue(() => this.planner.run('split', source, this.setup.recipe));
  }

  private enqueue<T>(run: () => Promise<T>): Promise<T> {
    const result = this.queue.then(run, (error: unknown) =>
      error instanceof Cancelled ? Promise.reject(error) : run(),
    );
    this.queue = result;
    return result;
  }

  private async plan(): Promise<void> {
    const { source, listener } = this;
    this.queue = Promise.resolve();
    try {
      if (!this.opened) {
        listener.opened(source, undefined);
        if (source.kind !== 'test') listener.opened(source, await this.planner.run('describe', source));
        this.opened = true;
      }
      const { profile, changes } = this.setup.recipe;
      const header = { model_name: source.name, timestamp: String(Math.floor(Date.now() / 1000)) };
      listener.planned(await this.planner.run('slice', source, { profile, changes: { ...changes, ...header } }));
    } catch (error) {
      if (!(error instanceof Cancelled)) listener.failed(error);
    }
  }
}
