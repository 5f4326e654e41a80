/** Reads the runtime image, which the build generates from runtime-as/. Needs no Binaryen. */
import type { RUNTIME_IMAGES } from "./runtime-image.js";

export type RuntimeName = keyof typeof RUNTIME_IMAGES.basic.exports;

/** tools/runtime-image.ts describes it. */
export type RuntimeImage = (typeof RUNTIME_IMAGES)[keyof typeof RUNTIME_IMAGES];

export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const latin1 = atob(text);
  const bytes = new Uint8Array(latin1.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = latin1.charCodeAt(i);
  return bytes;
}

/** The static data that these exports need. */
export function segmentsFor(image: RuntimeImage, names: Iterable<RuntimeName>): Segment[] {
  const needed = new Set<number>([...names].flatMap((name) => image.exports[name]));
  const kept = image.segments.filter((_, i) => needed.has(i));
  return kept.map(({ address, bytes }) => ({ address, bytes: fromBase64(bytes) }));
}
