/** Finds the name that a mistyped one was probably meant to be. A wrong guess is worse than none. */
import { distance } from "fastest-levenshtein";

/** A shorter name with such a slip is as likely to be another word: `for` is no `or`, and `sqrt` is no `sort`. */
const SHORTEST = { swapped: 3, missing: 4, wrong: 5, twoSlips: 8 };

/** Two slips that are closer than this make another word, as in `print-list` for `print-int`. */
const SLIPS_APART = 5;

/** Capitals, and `_` for `-`, are no slips. */
function folded(name: string): string {
  return name.toLowerCase().replaceAll("_", "-");
}

/** What is left of two names without the start and the end that they share. */
function differingParts(a: string, b: string): { start: number; left: string; right: string } {
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  while (start < shorter && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return { start, left: a.slice(start, a.length - end), right: b.slice(start, b.length - end) };
}

/** How many slips of the hand lead from one name to the other, if it is a near miss. */
function slips(a: string, b: string): number | undefined {
  if (a === b) return 0;
  if (Math.abs(a.length - b.length) > 2) return undefined;
  const length = Math.max(a.length, b.length);
  const { start, left, right } = differingParts(a, b);
  const isSwapped = left.length === 2 && right === left[1] + left[0];
  // Another sign is another meaning, as in `string>?` or `string?` for `string<?`, and in `list?` for `list`.
  const isMissing = left.length + right.length === 1 && !/[<=>]/.test(left + right) && left !== "?";
  const isWrong = start > 0 && left.length === 1 && /^[\p{L}\p{N}]{2}$/u.test(left + right);
  if (isSwapped && length >= SHORTEST.swapped) return 1;
  if (isMissing && length >= SHORTEST.missing) return 1;
  if (isWrong && length >= SHORTEST.wrong) return 1;
  const areApart = Math.max(left.length, right.length) >= SLIPS_APART;
  return areApart && length >= SHORTEST.twoSlips && distance(left, right) === 2 ? 2 : undefined;
}

/** The nearest of `known`, if any is near. Of equally near names, the first wins. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const wanted = folded(name);
  let best: { readonly name: string; readonly cost: number } | undefined;
  for (const candidate of known) {
    const cost = candidate === name ? undefined : slips(wanted, folded(candidate));
    if (cost !== undefined && (!best || cost < best.cost)) best = { name: candidate, cost };
  }
  return best?.name;
}

/** A note that offers the nearest of `known`. */
export function suggestion(name: string, known: Iterable<string>): string | undefined {
  const best = nearest(name, known);
  return best && `Did you mean ${best}?`;
}
