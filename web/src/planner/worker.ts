// The worker's entry: runs each request on Work, and replies.
import { CoreError } from '../core/api';
import { Library } from '../core/library';
import type { Reply, Request } from './messages';
import { Work } from './work';

let work: Work | undefined;

/** Finds the arrays in a result, so that they are handed over rather than copied. */
function buffersIn(value: unknown): Transferable[] {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

function reply(message: Reply): void {
  postMessage(message, { transfer: buffersIn(message) });
}

async function start(core: WebAssembly.Module): Promise<Work> {
  const library = await Library.load(core);
  let last = '';
  library.onProgress = (stage, fraction) => {
    const step = stage + fraction.toFixed(2);
    if (step !== last) reply({ kind: 'progress', stage, fraction });
    last = step;
  };
  return new Work(library);
}

async function answer({ core, method, values }: Request): Promise<void> {
  try {
    work ??= await start(core);
    const run = work[method].bind(work) as (...values: unknown[]) => unknown;
    reply({ kind: 'done', result: await run(...values) });
  } catch (error) {
    if (!(error instanceof CoreError)) reply({ kind: 'crashed', message: String(error) });
    else reply({ kind: 'refused', status: error.status, message: error.message, notice: error.notice });
  }
}

addEventListener('message', (event: MessageEvent<Request>) => void answer(event.data));
