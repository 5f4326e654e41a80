import { session } from "./session.mjs";

/** @param library the exports, from `onecast/host` */
export function drive(library, edits) {
  return session(library, BigInt, edits);
}
