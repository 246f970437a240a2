// Runs Work in a worker. A busy worker cannot hear messages, and shared memory needs headers that a static host may
// not send, so a run is cancelled by ending its worker. The worker's code is inlined, so a new one needs no network.
import { CoreError } from '../core/api';
import type { Progress } from '../core/library';
import type { Reply, Request } from './messages';
import type { Work } from './work';
import PlanWorker from './worker?worker&inline';

export class Cancelled extends Error {}

export class Planner {
  private worker: Worker | undefined;
  private rejectRun: ((reason: Error) => void) | undefined;
  private running: keyof Work | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly core: WebAssembly.Module,
    private readonly onProgress?: Progress,
  ) {}

  /** Makes the run in progress fail with Cancelled: any run, or only one of this method. */
  cancel(method = this.running): void {
    if (method === this.running) this.abandon(new Cancelled());
  }

  /** Waits for the runs before it. */
  run<Method extends keyof Work>(method: Method, ...values: Parameters<Work[Method]>) {
    const result = this.queue.then(() => this.post(method, values));
    this.queue = result.catch(() => undefined);
    return result as Promise<Awaited<ReturnType<Work[Method]>>>;
  }

  /** Ends the worker, and so frees its memory. */
  close(): void {
    this.cancel();
    this.worker?.terminate();
    this.worker = undefined;
  }

  private post(method: keyof Work, values: unknown[]): Promise<unknown> {
    const worker = (this.worker ??= new PlanWorker());
    this.running = method;
    return new Promise((resolve, reject) => {
      this.rejectRun = reject;
      worker.onerror = (event) => this.abandon(crash(event.message));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.kind === 'progress') this.onProgress?.(data.stage, data.fraction);
        else if (data.kind === 'crashed') this.abandon(crash(data.message));
        else {
          this.rejectRun = undefined;
          if (data.kind === 'done') resolve(data.result);
          else reject(new CoreError(data.status, data.message, data.notice));
        }
      };
      worker.postMessage({ core: this.core, method, values } satisfies Request);
    });
  }

  private abandon(reason: Error): void {
    if (!this.rejectRun || !this.worker) return;
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    this.rejectRun(reason);
    this.worker = this.rejectRun = undefined;
  }
}

const crash = (detail: string) =>
  new Error(`The planner stopped unexpectedly (${detail}). Try a smaller model or thicker layers.`);
