/** Finds the name that a mistyped one was probably meant to be. */
import { distance } from "fastest-levenshtein";

/** Two neighbours swapped are one slip, though they count as two edits. */
function slips(a: string, b: string): number {
  const at = [...a].findIndex((letter, i) => letter !== b[i]);
  const swapped = at >= 0 && a.slice(0, at) + a[at + 1] + a[at] + a.slice(at + 2) === b;
  return swapped ? 1 : distance(a, b);
}

/** A note that offers the nearest of `known`, if any is near. Of equally near names, the first wins. */
export function suggestion(name: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.floor(name.length / 3) + (name.length > 1 ? 1 : 0.5);
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= least || candidate === name) continue;
    const cost = slips(name.toLowerCase(), candidate.toLowerCase());
    if (cost < least) [best, least] = [candidate, cost];
  }
  return best && `Did you mean ${best}?`;
}
