/** The casts that the checker inserted, as data, with what Figure 4 says of each. */

import type { Cast } from "../../ir/calculi/blame.js";
import { BULLET, type Label } from "../../ir/calculi/label.js";
import { isSafeCast } from "../../ir/calculi/safety.js";
import type { Term } from "../../ir/calculi/term.js";
import { forEachTerm } from "../../ir/calculi/walk.js";
import { showLongTuple } from "../../ir/failure.js";
import { showType } from "../../ir/types/show.js";
import type { Annotation } from "../../ir/types/spelling.js";
import type { Type } from "../../ir/types/type.js";
import type { WrittenEnds } from "../../report/blame.js";
import { quote } from "../../report/quote.js";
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

type About = Omit<CastReport, keyof Place | "label">;

/** A later phase may have given a label to a cast between other types than those that it was made for. */
function writtenEnds({ from, to }: Cast, written: NonNullable<Label["written"]>): WrittenEnds {
  const asWritten = (type: Type, original: Annotation): Annotation =>
    showType(original.type) === showType(type) ? original : { type };
  const { shown, glossary } = describe(asWritten(from, written.from), asWritten(to, written.to));
  return { from: shown[0], to: shown[1], glossary };
}

/** The cast of an export's argument has the complement of the export's label. */
function positiveLabelOf({ label }: Cast): Label {
  return label.positive ? label : label.complement;
}

function aboutCast(cast: Cast): About {
  const label = positiveLabelOf(cast);
  return {
    from: showType(cast.from),
    to: showType(cast.to),
    safe: { positive: isSafeCast(cast, label), negative: isSafeCast(cast, label.complement) },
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

interface FoundCast {
  readonly report: CastReport;
  readonly term: Term<Cast>;
}

/** In the order of their places; where two share one, the inner comes first. */
function findCasts(program: Term<Cast>): FoundCast[] {
  const found: FoundCast[] = [];
  // A predicate is copied for each cast that needs it, and its own casts with it.
  const seen = new Set<string>();
  forEachTerm(program, (term) => {
    const made = castMadeBy(term);
    if (!made) return;
    const { file, line, column, end } = placeOf(made.label.span);
    const { from, to, ...rest } = made.about;
    const report = { file, line, column, end, from, to, label: made.label.name, ...rest };
    const key = JSON.stringify(report);
    if (!seen.has(key)) found.push({ report, term });
    seen.add(key);
  });
  const files = [...new Set(found.map(({ report }) => report.file))];
  const byPlace = ({ report: a }: FoundCast, { report: b }: FoundCast): number =>
    files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column;
  return found.reverse().sort(byPlace);
}

/** What the API and `--json` give, in which equal types have equal text. */
export function listCasts(program: Term<Cast>): CastReport[] {
  return findCasts(program).map(({ report }) => report);
}

/** The same list, with the aliases that the types were written with. Those take time to spell out. */
export function explainCasts(program: Term<Cast>): ExplainedCast[] {
  return findCasts(program).map(({ report, term }) => {
    if (term.kind !== "cast" && term.kind !== "keyed") return report;
    const { written } = positiveLabelOf(term.cast);
    return written ? { ...report, written: writtenEnds(term.cast, written) } : report;
  });
}

export function withoutAliases({ written: _written, ...report }: ExplainedCast): CastReport {
  return report;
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
