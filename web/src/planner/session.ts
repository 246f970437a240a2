// Keeps the plan up with the setup. A quick plan is left to finish when the setup changes again, so that the toolpath
// follows a drag and the worker keeps its stages. A slow one is cancelled.
import { CoreError } from '../core/api';
import type { Bytes } from '../core/library';
import type { Recipe } from '../core/settings';
import { keyOf, type Piece } from '../state/piece';
import type { Setup } from '../state/setup';
import { Cancelled, Planner } from './planner';
import type { Bed, Model, Plan, Work } from './work';

/** A plan that has run for this long is slow. */
const PATIENCE_MS = 1000;
/** After a slow plan, the next waits this long for the user to stop, so that a drag does not start one at each step. */
const SETTLE_MS = 150;

export interface SessionListener {
  wantsOverhang(): boolean;
  /** Whatever is shown is now out of date. */
  started(): void;
  progressed(stage: string, fraction: number): void;
  laidOut(piece: Piece, layout: Bed['layout']): void;
  /** A plan that is not current may be drawn, but another is on its way. */
  planned(piece: Piece, plan: Plan, isCurrent: boolean): void;
  failed(error: unknown): void;
}

export class Session {
  /** The models on the bed, by key. */
  readonly models = new Map<string, Model>();
  private readonly planner: Planner;
  private wanted = '';
  private changeCount = 0;
  private isBusy = false;
  private wasSlow = false;
  /** While a plan is being made, when it began. */
  private since: number | undefined;
  private timer = 0;
  private latest: Promise<Plan | undefined> = Promise.resolve(undefined);

  constructor(
    core: WebAssembly.Module,
    private readonly setup: Setup,
    private readonly listener: SessionListener,
  ) {
    this.planner = new Planner(core, (stage, fraction) => listener.progressed(stage, fraction));
  }

  /** Plans again, if anything that matters has changed. */
  update(anyway = false): void {
    const { piece, state } = this.setup;
    const wanted = JSON.stringify([piece, state.printer, state.profiles[state.printer], this.recipe().changes]);
    if (anyway || wanted !== this.wanted) this.replan();
    this.wanted = wanted;
  }

  /** Ends whatever the worker is doing, and plans afresh. */
  restart(): void {
    this.planner.cancel();
    this.replan();
  }

  /** Waits for the plan of the present setup. Gives nothing if that fails. */
  plan(): Promise<Plan | undefined> {
    return this.latest;
  }

  /** Writes an output of the plan of the present setup, when that is ready. Gives nothing if it fails. */
  async write(output: number): Promise<Bytes | undefined> {
    while (this.isBusy) await this.latest;
    return (await this.latest)?.report && this.ask('write', output);
  }

  /** Runs something in the worker, ahead of a slow plan. */
  async ask<Method extends keyof Work>(method: Method, ...values: Parameters<Work[Method]>) {
    if (this.since !== undefined) this.replan();
    try {
      return await this.planner.run(method, ...values);
    } catch (error) {
      if (!(error instanceof CoreError)) this.replan(); // the worker is gone, and the plan with it
      throw error;
    }
  }

  private recipe(): Recipe {
    return this.setup.recipeFor(this.setup.piece.aside ? 'printer' : 'piece');
  }

  private replan(): void {
    this.changeCount++;
    this.listener.started();
    if (!this.isBusy) this.latest = this.catchUp();
    else if (this.since !== undefined) {
      this.timer ||= window.setTimeout(
        () => this.planner.cancel('slice'),
        this.since + PATIENCE_MS - performance.now(),
      );
    }
  }

  private async catchUp(): Promise<Plan | undefined> {
    this.isBusy = true;
    for (;;) {
      const { changeCount } = this;
      const isCurrent = () => changeCount === this.changeCount;
      let plan: Plan | undefined;
      try {
        plan = await this.attempt(isCurrent);
      } catch (error) {
        if (error instanceof Cancelled) continue;
        if (isCurrent()) this.listener.failed(error);
      }
      if (!isCurrent()) continue;
      this.isBusy = false;
      return plan;
    }
  }

  private async attempt(isCurrent: () => boolean): Promise<Plan | undefined> {
    const { piece } = this.setup;
    const { profile, changes } = this.recipe();
    this.listener.laidOut(piece, piece.aside ? [] : await this.layOut(piece, { profile, changes }));
    if (this.wasSlow) await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    if (this.wasSlow && !isCurrent()) return undefined;

    const name = piece.aside?.name ?? piece.name ?? piece.models[0].source.name;
    const header = { model_name: name, timestamp: String(Math.floor(Date.now() / 1000)) };
    const since = (this.since = performance.now());
    if (!isCurrent()) this.replan();
    try {
      const plan = await this.planner.run(
        'slice',
        piece,
        { profile, changes: { ...changes, ...header } },
        this.listener.wantsOverhang(),
      );
      this.listener.planned(piece, plan, isCurrent());
      return plan;
    } finally {
      this.wasSlow = performance.now() - since > PATIENCE_MS / 2;
      clearTimeout(this.timer);
      [this.since, this.timer] = [undefined, 0];
    }
  }

  private async layOut(piece: Piece, recipe: Recipe): Promise<Bed['layout']> {
    const { models, layout } = await this.planner.run('layOut', piece, recipe, [...this.models.keys()]);
    const keys = piece.models.map(({ source }) => keyOf(source));
    for (const key of this.models.keys()) if (!keys.includes(key)) this.models.delete(key);
    for (const [key, model] of models) this.models.set(key, model);
    return layout;
  }
}
