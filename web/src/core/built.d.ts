// What emscripten builds from web/core.
declare module '@built/onecoil.js' {
  export interface CoreModule {
    /** Replaced whenever the memory grows, so never keep it across a call. */
    readonly HEAPU8: Uint8Array<ArrayBuffer>;
    readonly [exported: `_${string}`]: (...values: number[]) => number;
    addFunction(callback: (...values: number[]) => number, signature: string): number;
    UTF8ToString(pointer: number): string;
  }

  export default function createCore(options: {
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object;
  }): Promise<CoreModule>;
}
