/** The list of `onecast check --casts`, with each cast's coercion. */

import { explainCasts } from "../../../front/check/casts.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { showCanonical } from "../../../ir/calculi/canonical.js";
import type { Term } from "../../../ir/calculi/term.js";
import { castToCoercion, coercionToCanonical } from "../../../ir/calculi/translate.js";
import { forEachTerm } from "../../../ir/calculi/walk.js";
import { showType } from "../../../ir/types/show.js";
import { type Place, placeOf } from "../../../report/source.js";
import type { CastRow } from "../protocol.js";

function keyOf({ line, column, end }: Place, from: string, to: string): string {
  return [line, column, end.line, end.column, from, to].join("\n");
}

export function castRows(program: Term<Cast>): CastRow[] {
  const coercions = new Map<string, string>();
  forEachTerm(program, (term) => {
    if (term.kind !== "cast" && term.kind !== "keyed") return;
    const { from, to, label } = term.cast;
    const coercion = showCanonical(coercionToCanonical(castToCoercion(term.cast)));
    coercions.set(keyOf(placeOf(label.span), showType(from), showType(to)), coercion);
  });
  return explainCasts(program).map((cast) => ({ ...cast, coercion: coercions.get(keyOf(cast, cast.from, cast.to)) }));
}
