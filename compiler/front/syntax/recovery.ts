/**
 * Guesses at what a form was meant to bind, when it is malformed or the language does not have it. The guesses only
 * hold back errors that would follow from the first. No program that is accepted depends on one.
 */

import { DYN } from "../../ir/types/type.js";
import { nearest } from "../../report/suggest.js";
import { hasSquareBrackets, leadingSymbol, operandsIn, type SymbolDatum, symbolsIn } from "./datum.js";
import type { Doubts } from "./doubts.js";
import { type Datum, isKeyword, isSymbol, type ListDatum } from "./reader.js";
import type { Scope } from "./scope.js";
import type { Binder, Expression } from "./tree.js";
import { SIMPLE_TYPES } from "./written-type.js";

/** Whether a name is that of a form or a value. */
export type IsKnown = (name: string) => boolean;

/** The last binds names only within itself, or has parts that are not expressions. */
type Purpose = "import" | "export" | "type" | "value" | "local";

/** Our keywords, which may be misspelt, and the words of other Lisps. */
const PURPOSES: readonly { purpose: Purpose; ours: readonly string[]; theirs: RegExp }[] = [
  { purpose: "import", ours: ["imports", "module"], theirs: /^(require|include|ns)$/ },
  { purpose: "export", ours: ["exports"], theirs: /^provide$/ },
  {
    purpose: "type",
    ours: ["define-type", "define-data"],
    theirs:
      /^(def-?|define-)?(struct|structure|record|type|newtype|data|datatype|class|enum|union|alias)(-type|-alias)?$/,
  },
  {
    purpose: "value",
    ours: ["define", "extern"],
    theirs: /^(define\W.*|def(n-?|un|var|parameter|const|constant|macro|method|func?)?|var|val|const|setq)$/,
  },
  {
    purpose: "local",
    ours: "lambda let let* letrec cond switch match repeat ann is? tlambda inst pack unpack shift".split(" "),
    theirs:
      /^(fn|fun|λ|flet|labels|do|dolist|dotimes|doseq|case|receive|for\*?(\/.*)?|(let|letrec|with|match)\W.*|.*-(let|lambda|bind)\*?)$/,
  },
];

function purposeOf({ items: [head] }: ListDatum): Purpose | undefined {
  if (head?.kind !== "symbol") return undefined;
  const { name } = head;
  const own = PURPOSES.find(({ ours }) => ours.includes(name) || nearest(name, ours));
  return (own ?? PURPOSES.find(({ theirs }) => theirs.test(name)))?.purpose;
}

/** How many items a form has before its body: its keyword, any option, any name, and then its parameters or bindings. */
function headerLength({ items }: ListDatum): number {
  const start = items[1]?.kind === "keyword" ? 3 : 1;
  return start + (items[start]?.kind === "symbol" ? 2 : 1);
}

function cannotBeExpression(datum: Datum): boolean {
  if (datum.kind === "symbol") return datum.name === ":" || SIMPLE_TYPES.has(datum.name);
  if (datum.kind !== "list") return datum.kind === "keyword";
  return hasSquareBrackets(datum) || datum.items[0]?.kind === "list" || isSymbol(datum.items[0], "else");
}

/** Whether a list with an unknown head is more likely a form than a call. */
export function isFormLike(form: ListDatum, isKnown: IsKnown): boolean {
  const [, ...operands] = form.items;
  if (purposeOf(form) || operands.some(cannotBeExpression)) return true;
  const first = leadingSymbol(operands[0]);
  if (!first || isKnown(first.name)) return false;
  const later = new Set<string>();
  for (const operand of operands.slice(1)) operandsIn(operand, later);
  const header = form.items.slice(1, Math.min(headerLength(form), operands.length));
  return header.some((part) => [...symbolsIn(part)].some((name) => later.has(name) && !isKnown(name)));
}

export interface Declared {
  readonly values: readonly SymbolDatum[];
  readonly type?: SymbolDatum;
}

/** The names that a declaration was plainly meant to define. */
export function declaredBy(form: ListDatum): Declared {
  const purpose = purposeOf(form);
  const [keyword, ...operands] = form.items;
  const [header, ...rest] = operands[0]?.kind === "keyword" ? operands.slice(2) : operands;
  const name = leadingSymbol(header);
  if (!name || purpose === "import" || purpose === "export") return { values: [] };
  if (purpose === "local") return { values: header.kind === "symbol" && rest.length > 1 ? [name] : [] };
  if (purpose !== "type") return { values: [name] };
  if (isSymbol(keyword, "define-type")) return { type: name, values: [] };
  // What follows an option is its value, and no constructor.
  const constructors = rest
    .filter((_, i) => rest[i - 1]?.kind !== "keyword")
    .flatMap((part) => leadingSymbol(part) ?? []);
  return {
    type: name,
    values: constructors.filter((ctor) => isSymbol(keyword, "define-data") || /^\p{Lu}/u.test(ctor.name)),
  };
}

/** Notes all that a declaration may have been meant to define. */
export function doubtDeclaration(form: ListDatum, doubts: Doubts): void {
  const purpose = purposeOf(form);
  const { values, type } = declaredBy(form);
  doubts.add(values.map(({ name }) => name));
  if (purpose === "import") doubts.addEverything();
  const [keyword, ...operands] = form.items;
  const isOurs = isSymbol(keyword, "define-type") || isSymbol(keyword, "define-data");
  if (type) doubts.add([type.name]);
  if (type && (!isOurs || isKeyword(operands[1], "#:from"))) doubts.addStem(type.name);
  const listsNames = purpose === "export" || /^define-(values|record-type)$/.test(leadingSymbol(keyword)?.name ?? "");
  if (listsNames) for (const operand of operands) doubts.add(symbolsIn(operand));
}

/** Whether a list with an unknown head, among other definitions, is likely to be one itself. */
export function isDeclarationLike(form: ListDatum, isKnown: IsKnown): boolean {
  const purpose = purposeOf(form);
  const first = leadingSymbol(form.items[1]);
  if (purpose && purpose !== "local") return true;
  if (!first || isKnown(first.name) || declaredBy(form).values.length === 0) return false;
  return isFormLike(form, isKnown);
}

export function standInFor({ name, span }: Pick<Binder, "name" | "span">): Binder {
  return { name, span, isStandIn: true };
}

/**
 * Stands in for a form whose error has been reported. What is plainly its body is still parsed, for the sake of the
 * other mistakes there, with every name before that taken to be bound.
 */
export function salvage(
  form: ListDatum,
  scope: Scope,
  isKnown: IsKnown,
  parse: (datum: Datum, scope: Scope) => Expression,
): Expression {
  const { items, span } = form;
  const invalid: Expression = { kind: "invalid", span };
  const purpose = purposeOf(form);
  if (purpose === "type" || purpose === "import" || purpose === "export") return invalid;
  const isBody = (i: number): boolean => {
    const item = items[i];
    const head = item.kind === "list" && !hasSquareBrackets(item) ? item.items[0] : undefined;
    return (
      head?.kind === "symbol" && isKnown(head.name) && !scope.find(head.name)?.ctor && !isSymbol(items[i - 1], ":")
    );
  };
  let start = items.length;
  while (start > headerLength(form) && isBody(start - 1)) start--;
  const names = [...symbolsIn({ ...form, items: items.slice(1, start) })];
  const unknownTypes = scope.types.doubts.unknownTypesAround(span);
  for (const name of names) unknownTypes.add(name);
  const standIns = names.map((name) => standInFor({ name, span }));
  // Nothing says what type is wanted, so branches may differ.
  const atDyn = (item: Datum): Expression => ({ kind: "ann", span: item.span, subject: parse(item, scope), type: DYN });
  const body = scope.within(standIns, () => items.slice(start).map(atDyn));
  return { kind: "let", span, bindings: [], body: [...body, invalid] };
}
