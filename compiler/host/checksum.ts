/**
 * A module ends with a custom section that holds its length and a checksum. A module of that length with another sum
 * is damaged, and might do anything. One of another length has been rewritten by some tool, and is taken on trust.
 */
import { ModuleError } from "./errors.js";

const NAME = "onecast.sum";
const FIGURES_SIZE = 8;
/** The section's id and size, and its name after that name's length. */
const HEADER = [0, 1 + NAME.length + FIGURES_SIZE, NAME.length, ...Array.from(NAME, (letter) => letter.charCodeAt(0))];

/** FNV-1a. Any one changed byte changes it. */
function sumOf(bytes: Uint8Array): number {
  let sum = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) sum = Math.imul(sum ^ bytes[i], 0x01000193);
  return sum >>> 0;
}

export function withChecksum(module: Uint8Array): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(module.length + HEADER.length + FIGURES_SIZE);
  whole.set(module);
  whole.set(HEADER, module.length);
  const figures = new DataView(whole.buffer, whole.length - FIGURES_SIZE);
  figures.setUint32(0, whole.length, true);
  figures.setUint32(4, sumOf(module), true);
  return whole;
}

export function verifyChecksum(whole: Uint8Array): void {
  const end = whole.length - FIGURES_SIZE - HEADER.length;
  if (end < 0 || HEADER.some((byte, i) => whole[end + i] !== byte)) return;
  const figures = new DataView(whole.buffer, whole.byteOffset + whole.length - FIGURES_SIZE);
  if (figures.getUint32(0, true) === whole.length && figures.getUint32(4, true) !== sumOf(whole.subarray(0, end))) {
    throw new ModuleError("this module is damaged");
  }
}
