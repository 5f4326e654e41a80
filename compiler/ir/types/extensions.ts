/** Where the rules for types meet the extensions. */

import { opened } from "../../extensions/polymorphism/types.js";
import { endsOfSlots } from "./slots.js";
import type { Type } from "./type.js";
import { answersOf, hasAnswers, resultOf } from "./type.js";

export { representation, withoutContracts } from "../../extensions/contracts/types.js";

export function slotsOfCast(from: Type, to: Type): { from: Type; to: Type; inward: boolean }[] {
  if (!hasAnswers(from) && !hasAnswers(to)) return endsOfSlots(from, opened(from), opened(to));
  const [ours, theirs] = [from, to].map((type) => ({ parts: [resultOf(type), ...answersOf(type)] }));
  return [...endsOfSlots(from, from, to).slice(0, -1), ...endsOfSlots({ kind: "Answers" }, ours, theirs)];
}
