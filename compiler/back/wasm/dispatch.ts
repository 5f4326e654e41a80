/** The jump at the head of a `switch`: a table where the keys are dense, a binary search where they are not. */
import binaryen from "binaryen";
import type { Frame } from "./frame.js";
import type { Expr, Operand } from "./runtime.js";
import type { Target } from "./target.js";

interface Arm {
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
    const low = search(t, subject, arms.slice(0, middle), otherwise);
    const high = search(t, subject, arms.slice(middle), otherwise);
    return m.if(m.i64.lt_s(subject(), t.i64(arms[middle].key)), low, high);
  }
  const slots = Array<string>(Number(span)).fill(otherwise);
  for (const { key, label } of arms) slots[Number(key - least)] = label;
  const slot = (): Expr => m.i64.sub(subject(), t.i64(least));
  return t.sequence([m.br(otherwise, m.i64.ge_u(slot(), t.i64(span))), m.switch(slots, otherwise, m.i32.wrap(slot()))]);
}

/** Branches to the label of the arm whose key is the subject. */
function dispatch(t: Target, subject: Operand, arms: readonly Arm[], otherwise: string): Expr {
  const ordered = arms.toSorted((a, b) => (a.key < b.key ? -1 : 1));
  return search(t, subject, ordered, otherwise);
}

interface Case {
  readonly keys: readonly bigint[];
  readonly code: readonly Expr[];
}

/** Each case is one block deeper than the next, and Binaryen takes quadratic time over depth. So a long list goes in groups. */
const MOST_CASES = 128;

/** The jump, and then each case. None falls through. */
export function emitCases(frame: Frame, subject: Operand, cases: readonly Case[], otherwise: string): readonly Expr[] {
  const { t } = frame;
  if (cases.length > MOST_CASES) {
    const groups = Array.from({ length: Math.ceil(cases.length / MOST_CASES) }, (_, i) =>
      cases.slice(i * MOST_CASES, (i + 1) * MOST_CASES),
    );
    const grouped = groups.map((group) => ({
      keys: group.flatMap(({ keys }) => keys),
      code: emitCases(frame, subject, group, otherwise),
    }));
    return emitCases(frame, subject, grouped, otherwise);
  }
  const labels = cases.map(() => frame.newLabel("case"));
  const jump = dispatch(
    t,
    subject,
    cases.flatMap(({ keys }, i) => keys.map((key) => ({ key, label: labels[i] }))),
    otherwise,
  );
  let emitted = [jump];
  for (const [i, { code }] of cases.entries()) emitted = [t.m.block(labels[i], emitted, binaryen.none), ...code];
  return emitted;
}
