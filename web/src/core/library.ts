// Calls the functions of onecoil.h in WebAssembly, and hides their pointers, sinks and statuses.
import createCore, { type CoreModule } from '@built/onecoil.js';
import { CoreError, type Notice, Status } from './api';

export type Handle = number;
export type Bytes = Uint8Array<ArrayBuffer>;
export type Progress = (stage: string, fraction: number) => void;

/** A string is passed as a C string, and bytes as a pointer and a size. */
type Argument = number | string | Bytes;

const POINTER_SIZE = 4;

export class Library {
  onProgress: Progress | undefined;
  private readonly context: Handle;
  private readonly sink: number;
  private written: Bytes[] = [];

  static async load(compiled: WebAssembly.Module): Promise<Library> {
    const module = await new Promise<CoreModule>((resolve, reject) => {
      createCore({
        instantiateWasm(imports, receive) {
          WebAssembly.instantiate(compiled, imports).then(receive, reject);
          return {};
        },
      }).then(resolve, reject);
    });
    return new Library(module);
  }

  private constructor(private readonly module: CoreModule) {
    this.context = this.call('oc_context_new');
    this.sink = module.addFunction((_user, bytes, size) => {
      this.written.push(module.HEAPU8.slice(bytes, bytes + size));
      return 1;
    }, 'iiii');
    const progress = module.addFunction((_user, stage, fraction) => {
      this.onProgress?.(module.UTF8ToString(stage), fraction);
      return 1;
    }, 'iiid');
    this.call('oc_context_set_progress', this.context, progress, 0);
  }

  /** Calls a function that takes no context. */
  call(name: string, ...values: number[]): number {
    return this.module[`_${name}`](...values);
  }

  /** Collects the strings that a function gives for 0, 1, 2 and so on, until it gives NULL. */
  list(name: string): string[] {
    const strings: string[] = [];
    for (let at; (at = this.call(name, strings.length)) !== 0;) strings.push(this.module.UTF8ToString(at));
    return strings;
  }

  /** Calls a function that takes the context, and throws its error. */
  run(name: string, ...values: Argument[]): void {
    const copies: number[] = [];
    const copy = (bytes: Uint8Array) => {
      const pointer = this.copy(bytes);
      copies.push(pointer);
      return pointer;
    };
    try {
      const numbers = values.flatMap((value) => {
        if (typeof value === 'number') return value;
        return typeof value === 'string' ? copy(new TextEncoder().encode(`${value}\0`)) : [copy(value), value.length];
      });
      const status = this.call(name, this.context, ...numbers);
      if (status === Status.ok) return;
      const text = (getter: string) => this.module.UTF8ToString(this.call(getter, this.context));
      const [message, failure] = [text('oc_context_error'), text('oc_context_failure')];
      throw new CoreError(status, message, failure ? (JSON.parse(failure) as Notice) : undefined);
    } finally {
      for (const pointer of copies) this.call('free', pointer);
    }
  }

  /** Runs a function whose last argument is memory that it fills, and returns a copy of that. */
  fill(size: number, name: string, ...values: Argument[]): ArrayBuffer {
    const pointer = this.allocate(size);
    try {
      this.run(name, ...values, pointer);
      return this.module.HEAPU8.slice(pointer, pointer + size).buffer;
    } finally {
      this.call('free', pointer);
    }
  }

  /** Runs a function that makes a handle, which the caller must free. */
  create(name: string, ...values: Argument[]): Handle {
    return new Uint32Array(this.fill(POINTER_SIZE, name, ...values))[0];
  }

  /** Runs a function that makes two handles. */
  createPair(name: string, ...values: Argument[]): [Handle, Handle] {
    const first = this.allocate(POINTER_SIZE);
    try {
      const second = this.create(name, ...values, first);
      return [new Uint32Array(this.module.HEAPU8.buffer, first, 1)[0], second];
    } finally {
      this.call('free', first);
    }
  }

  /** Lends a handle to `use`, and then frees it with `oc_KIND_free`. */
  using<T>(kind: string, handle: Handle, use: (handle: Handle) => T): T {
    try {
      return use(handle);
    } finally {
      this.call(`oc_${kind}_free`, handle);
    }
  }

  /** Copies bytes into the core's memory, where they stay until the caller frees them. */
  copy(bytes: Uint8Array): number {
    const pointer = this.allocate(bytes.length);
    this.module.HEAPU8.set(bytes, pointer);
    return pointer;
  }

  /** Runs a function that writes to a sink. */
  bytes(name: string, ...values: Argument[]): Bytes {
    try {
      this.run(name, ...values, this.sink, 0);
      return concatenate(this.written);
    } finally {
      this.written = [];
    }
  }

  text(name: string, ...values: Argument[]): string {
    return new TextDecoder().decode(this.bytes(name, ...values));
  }

  json(name: string, ...values: Argument[]): unknown {
    return JSON.parse(this.text(name, ...values));
  }

  private allocate(size: number): number {
    const pointer = this.call('malloc', Math.max(size, 1));
    if (pointer === 0) throw new CoreError(Status.memory, 'out of memory; try a smaller file');
    return pointer;
  }
}

function concatenate(pieces: Bytes[]): Bytes {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
