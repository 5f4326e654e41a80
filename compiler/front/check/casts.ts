/** The casts that the checker inserted, as data, with what Figure 4 says of each. */

import type { Cast } from "../../ir/calculi/blame.js";
import { BULLET, type Label } from "../../ir/calculi/label.js";
import { isOnReference } from "../../ir/calculi/operation.js";
import { isSafeCast } from "../../ir/calculi/safety.js";
import { forEachTerm, type Term, type TermOf } from "../../ir/calculi/term.js";
import { castToCoercion } from "../../ir/calculi/translate.js";
import { showLongTuple } from "../../ir/failure.js";
import { showType } from "../../ir/types/show.js";
import type { Annotation } from "../../ir/types/spelling.js";
import { isStatic, type Type } from "../../ir/types/type.js";
import { quote, type WrittenEnds } from "../../report/render.js";
import { type Place, placeOf } from "../../report/source.js";
import { last } from "../../support/collections.js";
import { nodesOf } from "../../support/regular.js";
import { describe } from "./spellings.js";

export interface CastReport extends Place {
  readonly from: string;
  readonly to: string;
  readonly label?: string;
  /** Whether each side can never be blamed: positive is the expression, negative its context. */
  readonly safe: { readonly positive: boolean; readonly negative: boolean };
  /** Given if it has a check that captures values, and so may not merge with others. */
  readonly captures?: true;
  /** Given if it is on an answer, and not on the value of the expression. */
  readonly answer?: true;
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

/** A read or a write of a monotonic cell is a cast too, unless its type is fully static. */
function monotonicAccess({ operator, args, type }: TermOf<Cast, "operate">): About | undefined {
  const [writes, own] = [operator.endsWith("!"), "the cell's own type"];
  if (!writes && operator !== "unbox" && operator !== "vector-ref") return undefined;
  const element = writes ? last(args).type : type;
  if (isStatic(element)) return undefined;
  const [from, to] = writes ? [showType(element), own] : [own, showType(element)];
  return { from, to, safe: { positive: !writes, negative: writes } };
}

/** In the order of their places; where two share one, the inner comes first. */
export function explainCasts(program: Term<Cast>): ExplainedCast[] {
  const found: ExplainedCast[] = [];
  // A predicate is copied for each cast that needs it, and its own casts with it.
  const seen = new Set<string>();
  const add = (label: Label, about: About): void => {
    const { from, to, ...rest } = about;
    const report = { ...placeOf(label.span), from, to, label: label.name, ...rest };
    const key = JSON.stringify(withoutAliases(report));
    if (!seen.has(key)) found.push(report);
    seen.add(key);
  };
  forEachTerm(program, (term) => {
    if (term.kind === "field" && term.label)
      add(term.label, { from: "Dyn", to: showLongTuple(term.index), safe: { positive: false, negative: true } });
    if (term.kind === "operate" && isOnReference(term) && term.label) {
      const access = monotonicAccess(term);
      if (access) add(term.label, access);
    }
    if ((term.kind !== "cast" && term.kind !== "keyed") || term.cast.label === BULLET || term.cast.isPart) return;
    const { cast } = term;
    const { from, to, label } = cast;
    // The cast of an export's argument has the complement of the export's label.
    const p = label.positive ? label : label.complement;
    const parts = cast.guards ? nodesOf(castToCoercion(cast)) : [];
    const captures = parts.some((c) => "guard" in c && c.guard.contract.captures);
    const safe = { positive: isSafeCast(cast, p), negative: isSafeCast(cast, p.complement) };
    add(label, {
      from: showType(from),
      to: showType(to),
      safe,
      written: p.written && writtenEnds(cast, p.written),
      ...(captures && { captures }),
      ...(cast.isOnAnswer && { answer: true }),
    });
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
  const { file, line, column, label, safe, captures, answer } = cast;
  const { from, to } = cast.written ?? cast;
  return `${file}:${line}:${column}: ${from} ⇒ ${to}${label === undefined ? "" : ` ${quote(label)}`}: ${verdict(safe)}${captures ? "; captures values" : ""}${answer ? "; on an answer" : ""}\n`;
}
