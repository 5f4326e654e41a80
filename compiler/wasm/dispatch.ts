/** The jump at the head of a `switch`: a table where the keys are dense, a binary search where they are not. */
import type { Expr, Operand } from "./runtime.js";
import type { Target } from "./target.js";

export interface Arm {
  readonly key: bigint;
  readonly label: string;
}

/** Up to this many keys are tested one by one. */
const FEW = 3;
const MOST_SLOTS_PER_KEY = 4;
/** V8 refuses a table much longer than this. */
const MOST_SLOTS = 60_000;

function search(t: Target, subject: Operand, arms: readonly Arm[], otherwise: string): Expr {
  const { m } = t;
  if (arms.length <= FEW) {
    return t.sequence([...arms.map(({ key, label }) => m.br(label, m.i64.eq(subject(), t.i64(key)))), m.br(otherwise)]);
  }
  const least = arms[0].key;
  const span = arms[arms.length - 1].key - least + 1n;
  if (span > Math.min(MOST_SLOTS, MOST_SLOTS_PER_KEY * arms.length)) {
    const middle = arms.length >> 1;
    const [low, high] = [arms.slice(0, middle), arms.slice(middle)].map((half) => search(t, subject, half, otherwise));
    return m.if(m.i64.lt_s(subject(), t.i64(arms[middle].key)), low, high);
  }
  const slots = Array<string>(Number(span)).fill(otherwise);
  for (const { key, label } of arms) slots[Number(key - least)] = label;
  const slot = (): Expr => m.i64.sub(subject(), t.i64(least));
  return t.sequence([m.br(otherwise, m.i64.ge_u(slot(), t.i64(span))), m.switch(slots, otherwise, m.i32.wrap(slot()))]);
}

/** Branches to the label of the arm whose key is the subject. */
export function dispatch(t: Target, subject: Operand, arms: readonly Arm[], otherwise: string): Expr {
  const ordered = arms.toSorted((a, b) => (a.key < b.key ? -1 : 1));
  return search(t, subject, ordered, otherwise);
}
