/** A label is [ site's index | negative : 1 ]. */

import { writeAscii } from "../system/output";
import { byteCountOf, writeText } from "../system/write";
import { nameOfSite } from "./stop";

export function siteOfLabel(label: u32): u32 {
  return label >> 1;
}

export function isNegative(label: u32): bool {
  return (label & 1) !== 0;
}

/** The name that the program gave the cast, after a space, if it gave one. */
export function writeLabelName(label: u32): void {
  const name = nameOfSite(siteOfLabel(label));
  if (byteCountOf(name) === 0) return;
  writeAscii(" ");
  writeText(name);
}
