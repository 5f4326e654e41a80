/**
 * `#:from`: the translation of a recursive predicate to a datatype (section 4.3 of Sekiyama's thesis). Takes and gives
 * data. Each way in which the predicate can accept a constructor becomes a constructor, each recursive call on a field
 * becomes that field's type, and the rest becomes `#:when` conditions.
 */

import { type SymbolDatum, symbolIn, symbolsIn } from "../../../front/syntax/datum.js";
import { type Datum, isKeyword, isSymbol, type ListDatum } from "../../../front/syntax/reader.js";
import type { TypeNames } from "../../../front/syntax/type-names.js";
import { applicationOf } from "../../../front/syntax/written-type.js";
import { reject } from "../../../report/diagnostic.js";
import { last } from "../../../support/collections.js";
import { Builder } from "./builder.js";
import { AS_IN_BASE } from "./like-outline.js";
import { type Context, needsAny, type Path, Paths } from "./paths.js";
import { type BaseConstructor, type Predicate, readPredicate } from "./predicate.js";

const USAGE = "The form is (define-data Name #:from predicate).";

/** A clause of the predicate, as it applies to one constructor. */
interface Row {
  /** A pattern for each field. */
  readonly parts: readonly Datum[];
  readonly body: Datum;
}

function matchesAll({ parts }: Row): boolean {
  return parts.every(({ kind }) => kind === "symbol");
}

function variableOf(pattern: Datum): string | undefined {
  return pattern.kind === "symbol" && pattern.name !== "_" ? pattern.name : undefined;
}

/** The clauses that a constructor can reach. */
function rowsFor({ name, fieldCount }: BaseConstructor, predicate: Predicate, b: Builder): Row[] {
  const rows: Row[] = [];
  for (const { pattern, body } of predicate.clauses) {
    const applied = pattern.kind === "list" ? applicationOf(pattern) : undefined;
    if (applied && applied.name !== name) continue;
    if (pattern.kind === "list" && (applied?.args.length ?? 0) !== fieldCount)
      reject(pattern.span, `this pattern has the wrong number of fields for ${name}`);
    rows.push({ body, parts: applied?.args ?? Array.from({ length: fieldCount }, () => b.of("_")) });
  }
  const total = rows.findIndex(matchesAll);
  return total < 0 ? rows : rows.slice(0, total + 1);
}

/** The predicate's own names for the fields where there is just one pattern of variables, and otherwise new ones. */
function fieldNames(count: number, rows: readonly Row[], predicate: Predicate): string[] {
  const params = predicate.params.map(({ name }) => name.name);
  const taken = new Set([predicate.name, ...params]);
  for (const { parts, body } of rows) for (const datum of [body, ...parts]) symbolsIn(datum, taken);
  const isPlain = rows.length > 0 && matchesAll(rows[0]);
  return Array.from({ length: count }, (_, i) => {
    const own = isPlain ? variableOf(rows[0].parts[i]) : undefined;
    if (own && !params.includes(own)) return own;
    let fresh = `field${i + 1}`;
    while (taken.has(fresh)) fresh += "*";
    return fresh;
  });
}

/** The paths through one of the rows. */
function pathsThrough(
  row: Row,
  rows: readonly Row[],
  fields: readonly string[],
  predicate: Predicate,
  b: Builder,
): Path[] {
  const { parts, body } = row;
  /** A match that gives `inner` just where this row is the one taken. */
  const only = (inner: Datum, otherwise: Datum): Datum => {
    const clauses = rows.map((each) => b.list(b.list("tuple", ...each.parts), each === row ? inner : otherwise));
    if (!matchesAll(last(rows))) clauses.push(b.list("_", otherwise));
    return b.list("match", b.list("tuple", ...fields), ...clauses);
  };
  const named: [name: string, field: number][] = [];
  for (const [i, part] of parts.entries()) {
    const name = variableOf(part);
    if (name) named.push([name, i]);
  }
  const nested = symbolsIn(b.list(...parts.filter(({ kind }) => kind !== "symbol")));
  const wrap: Context["wrap"] = (inner, otherwise) => {
    if (needsAny(inner, nested)) return only(inner, otherwise);
    const renamed = named.filter(([own, i]) => own !== fields[i] && symbolsIn(inner).has(own));
    if (renamed.length === 0) return inner;
    return b.list("let", b.list(...renamed.map(([own, i]) => b.list(own, fields[i]))), inner);
  };
  const self = symbolsIn(b.list(...parts)).has(predicate.name) ? undefined : predicate.name;
  const paths = new Paths(b).of(body, { self, arity: predicate.params.length + 1, fields: new Map(named), wrap });
  if (matchesAll(rows[0])) return paths;
  return paths.map((path) => [{ condition: only(b.yes, b.no) }, ...path]);
}

/** What follows `#:like Ctor`. A condition goes before the field of the next recursive call, which may rely on it. */
function fieldsFor(path: Path, fields: readonly string[], type: SymbolDatum, self: string, b: Builder): Datum[] {
  const types = fields.map(() => b.of(AS_IN_BASE));
  // The conditions before each field, and then those after the last.
  const conditions = Array.from({ length: fields.length + 1 }, (): Datum[] => []);
  const recursive = new Set(path.filter((step) => "field" in step).map(({ field }) => fields[field]));
  let at = 0;
  for (const step of path) {
    if ("condition" in step) {
      conditions[at].push(step.condition);
    } else if (!isSymbol(types[step.field], AS_IN_BASE) || step.args.some((arg) => needsAny(arg, recursive))) {
      conditions[at].push(b.list(self, ...step.args, fields[step.field]));
    } else {
      types[step.field] = step.args.length > 0 ? b.list(type, ...step.args) : type;
      at = Math.max(at, step.field + 1);
    }
  }
  const whens = (i: number): Datum[] => conditions[i].flatMap((condition) => [b.of("#:when"), condition]);
  return [...fields.flatMap((field, i) => [...whens(i), b.list(field, ":", types[i])]), ...whens(fields.length)];
}

/** A constructor of `type` for each way in which the predicate can accept `base`. */
function constructorsFor(base: BaseConstructor, type: SymbolDatum, predicate: Predicate, b: Builder): Datum[] {
  const rows = rowsFor(base, predicate, b);
  const fields = fieldNames(base.fieldCount, rows, predicate);
  const paths = rows.flatMap((row) => pathsThrough(row, rows, fields, predicate, b));
  return paths.map((path, i) => {
    const suffix = paths.length > 1 ? `-${i + 1}` : "";
    return b.list(
      `${type.name}-${base.name}${suffix}`,
      "#:like",
      base.name,
      ...fieldsFor(path, fields, type, predicate.name, b),
    );
  });
}

/** Any declaration other than a `#:from` comes back as it is. */
export function withDerivation(form: ListDatum, file: readonly Datum[], types: TypeNames): ListDatum {
  const [keyword, header, option, mention, extra] = form.items;
  if (!isSymbol(keyword, "define-data") || !isKeyword(option, "#:from")) return form;
  if (extra) reject(extra.span, "expected nothing after the predicate", USAGE);
  const name = symbolIn(header, form, USAGE);
  const source = symbolIn(mention, form, USAGE);
  const b = new Builder(source.span);
  const predicate = readPredicate(source, file, types, b);
  const constructors = predicate.constructors.flatMap((base) => constructorsFor(base, name, predicate, b));
  const params = predicate.params.map((param) => b.list(param.name, ":", param.type));
  return b.list(keyword, params.length > 0 ? b.list(name, ...params) : name, "#:like", predicate.base, ...constructors);
}
