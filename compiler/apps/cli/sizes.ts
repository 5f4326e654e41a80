/** Sizes in bytes, as people write and read them. */
import { LARGEST_SIZE, LEAST_SIZE } from "../../options.js";

const UNITS = ["", "K", "M", "G"];

/** `256K`, `8M`, `1.5G`, or a number of bytes. Gives nothing if the text is not a size from 1K to 4G. */
export function parseSize(text: string): number | undefined {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)(?:([KMG])(?:I?B)?|B)?$/.exec(text.toUpperCase()) ?? [];
  const size = Math.floor(Number(amount) * 1024 ** UNITS.indexOf(unit));
  return size >= LEAST_SIZE && size <= LARGEST_SIZE + 1 ? Math.min(size, LARGEST_SIZE) : undefined;
}
