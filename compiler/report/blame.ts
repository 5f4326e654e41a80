/** What a blame message says about whose fault it is. */

/** The types of a cast with their aliases, and sentences that say what those stand for, each on a new line. */
export interface WrittenEnds {
  readonly from: string;
  readonly to: string;
  readonly glossary: string;
}

interface Suspect {
  readonly written?: WrittenEnds;
  readonly from: string;
  readonly to: string;
  readonly safe: { readonly positive: boolean; readonly negative: boolean };
  readonly answer?: true;
}

/** Says whose fault it is, with the types if only one of the casts at that place could have been blamed so. */
export function explainBlame(positive: boolean, casts: readonly Suspect[]): string {
  const suspects = casts.filter(({ safe }) => !safe[positive ? "positive" : "negative"]);
  if (suspects.length > 0 && suspects.every(({ answer }) => answer)) {
    return `The cast is on an answer: what ${positive ? "the marked expression delivers to" : "the rest of the computation gives, up to"} the nearest reset.\n`;
  }
  if (suspects.length !== 1) {
    return `A cast at the marked expression has failed, and the fault is with ${positive ? "that expression" : "the code that uses it"}.\n`;
  }
  const [suspect] = suspects;
  const { from, to, glossary } = suspect.written ?? { ...suspect, glossary: "" };
  const what = `The marked expression has type ${from}, and is used as ${to}.${glossary}`;
  if (/\bM(Ref|Vect)\b|cell's/.test(suspect.from + suspect.to)) {
    return `${what}\nA monotonic cell keeps the most precise type that it has been made at or cast to.\n`;
  }
  if (positive) return `${what}\nIts value had to behave as ${to} and did not, so the fault is with that expression.\n`;
  return `${what}\nThe code that uses it had to give it only what ${from} allows and did not, so the fault is with that code.\n`;
}
