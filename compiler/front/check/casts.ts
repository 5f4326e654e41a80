/** The casts that the checker inserted, as data, with what Figure 4 says of each. */

import type { Cast } from "../../ir/calculi/blame.js";
import { BULLET, type Label } from "../../ir/calculi/label.js";
import { isSafeCast } from "../../ir/calculi/safety.js";
import { forEachTerm, type Term } from "../../ir/calculi/term.js";
import { showLongTuple } from "../../ir/failure.js";
import { showType } from "../../ir/types/show.js";
import type { Annotation } from "../../ir/types/spelling.js";
import type { Type } from "../../ir/types/type.js";
import { quote, type WrittenEnds } from "../../report/render.js";
import { type Place, placeOf } from "../../report/source.js";
import type { CastRemarks } from "./extension-casts.js";
import { castInOperation, remarksOn, showRemarks } from "./extension-casts.js";
import { describe } from "./spellings.js";

export interface CastReport extends Place, CastRemarks {
  readonly from: string;
  readonly to: string;
  readonly label?: string;
  /** Whether each side can never be blamed: positive is the expression, negative its context. */
  readonly safe: { readonly positive: boolean; readonly negative: boolean };
}

/** A cast as a person is told of it. */
export interface ExplainedCast extends CastReport {
  /** Given if either type was written with an alias. */
  readonly written?: WrittenEnds;
}

type About = Omit<ExplainedCast, keyof Place | "label">;

/** A later phase may have given a label to a cast between other types than those that it was made for. */
function writtenEnds({ from, to }: Cast, written: NonNullable<Label["written"]>): WrittenEnds {
  const asWritten = (type: Type, original: Annotation): Annotation =>
    showType(original.type) === showType(type) ? original : { type };
  const { shown, glossary } = describe(asWritten(from, written.from), asWritten(to, written.to));
  return { from: shown[0], to: shown[1], glossary };
}

function aboutCast(cast: Cast): About {
  // The cast of an export's argument has the complement of the export's label.
  const label = cast.label.positive ? cast.label : cast.label.complement;
  return {
    from: showType(cast.from),
    to: showType(cast.to),
    safe: { positive: isSafeCast(cast, label), negative: isSafeCast(cast, label.complement) },
    written: label.written && writtenEnds(cast, label.written),
    ...remarksOn(cast),
  };
}

/** The cast that a term makes, if it is one to tell of. */
function castMadeBy(term: Term<Cast>): { readonly label: Label; readonly about: About } | undefined {
  switch (term.kind) {
    case "cast":
    case "keyed": {
      const { cast } = term;
      return cast.label === BULLET || cast.isPart ? undefined : { label: cast.label, about: aboutCast(cast) };
    }
    case "field": {
      if (!term.label) return undefined;
      const safe = { positive: false, negative: true };
      return { label: term.label, about: { from: "Dyn", to: showLongTuple(term.index), safe } };
    }
    case "operate":
      return castInOperation(term);
    default:
      return undefined;
  }
}

/** In the order of their places; where two share one, the inner comes first. */
export function explainCasts(program: Term<Cast>): ExplainedCast[] {
  const found: ExplainedCast[] = [];
  // A predicate is copied for each cast that needs it, and its own casts with it.
  const seen = new Set<string>();
  forEachTerm(program, (term) => {
    const made = castMadeBy(term);
    if (!made) return;
    const { from, to, ...rest } = made.about;
    const report = { ...placeOf(made.label.span), from, to, label: made.label.name, ...rest };
    const key = JSON.stringify(withoutAliases(report));
    if (!seen.has(key)) found.push(report);
    seen.add(key);
  });
  const files = [...new Set(found.map(({ file }) => file))];
  return found
    .reverse()
    .sort((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column);
}

/** What the API and `--json` give, in which equal types have equal text. */
export function withoutAliases({ written: _written, ...report }: ExplainedCast): CastReport {
  return report;
}

export function listCasts(program: Term<Cast>): CastReport[] {
  return explainCasts(program).map(withoutAliases);
}

function verdict({ positive, negative }: CastReport["safe"]): string {
  if (positive && negative) return "never blamed";
  if (positive) return "never blamed positively";
  return negative ? "never blamed negatively" : "either side may be blamed";
}

export function showCastReport(cast: ExplainedCast): string {
  const { file, line, column, label, safe } = cast;
  const { from, to } = cast.written ?? cast;
  const name = label === undefined ? "" : ` ${quote(label)}`;
  const remarks = [verdict(safe), ...showRemarks(cast)].join("; ");
  return `${file}:${line}:${column}: ${from} ⇒ ${to}${name}: ${remarks}\n`;
}
