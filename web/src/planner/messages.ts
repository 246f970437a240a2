// What the page and its worker say to each other. The worker has one request at a time.
import type { Notice } from '../core/api';
import type { Work } from './work';

export interface Request {
  core: WebAssembly.Module;
  method: keyof Work;
  values: unknown[];
}

export type Reply =
  | { kind: 'progress'; stage: string; fraction: number }
  | { kind: 'done'; result: unknown }
  | { kind: 'refused'; status: number; message: string; notice?: Notice }
  | { kind: 'crashed'; message: string };
