/**
 * The types that `onecast/host` shows its users. They must check without the DOM's, so its declarations lead only here
 * and to errors.ts, and neither names the `WebAssembly` namespace.
 */

/** A module's bytes, or a `WebAssembly.Module`, whose type has no members to know it by. */
export type Wasm = ArrayBuffer | ArrayBufferView | object;

export interface Console {
  readonly stdin?: string | Uint8Array;
  /** Gets the program's output as text. By default, whole lines go to `console.log`. */
  readonly stdout?: (text: string) => void;
  /** Gets what `time` reports. By default, it goes to `console.error`. */
  readonly stderr?: (text: string) => void;
}

// biome-ignore lint/suspicious/noExplicitAny: a Wasm function's parameters are known only from its module
export type Raw = (...args: any[]) => any;

export interface Box<Out = unknown, In = Out> {
  readonly length: 1;
  get(): Out;
  set(value: In): void;
}

export interface Vector<Out = unknown, In = Out> {
  readonly length: number;
  get(index: number): Out;
  set(index: number, value: In): void;
}
