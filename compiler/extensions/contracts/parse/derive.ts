/**
 * `#:from`: the translation of a recursive predicate to a datatype (section 4.3 of Sekiyama's thesis). Takes and gives
 * data. Each way in which the predicate can accept a constructor becomes a constructor, each recursive call on a field
 * becomes that field's type, and the rest becomes `#:when` conditions.
 */

import { isForm, namedPart, type SymbolDatum, symbolsIn } from "../../../front/syntax/datum.js";
import { AS_IN_BASE, symbolIn } from "../../../front/syntax/declare-data.js";
import { partsOfDefinition } from "../../../front/syntax/outline.js";
import { applicationOf } from "../../../front/syntax/parse-type.js";
import { type Datum, isKeyword, isSymbol, type ListDatum } from "../../../front/syntax/reader.js";
import type { TypeNames } from "../../../front/syntax/type-names.js";
import { BUILT_IN_DATATYPES } from "../../../ir/types/datatype.js";
import { reject } from "../../../report/diagnostic.js";
import type { Span } from "../../../report/source.js";
import { Builder, type Context, needsAny, type Path, Paths } from "./paths.js";

const USAGE = "The form is (define-data Name #:from predicate).";
const SHAPE =
  "#:from needs a function of this file of the form (define (f P ... [x : T]) (match x [(Ctor y ...) E] ...)).";

interface Predicate {
  readonly name: string;
  readonly params: readonly { readonly name: SymbolDatum; readonly type: Datum }[];
  readonly base: Datum;
  readonly clauses: readonly { readonly pattern: Datum; readonly body: Datum }[];
  readonly constructors: readonly { readonly name: string; readonly count: number }[];
}

/** The constructors and the number of parameters of a datatype, which may be one that is still to be declared. */
function lookUp(
  wanted: (name: string, constructors: readonly string[]) => boolean,
  file: readonly Datum[],
  types: TypeNames,
): (Pick<Predicate, "constructors"> & { name: string; arity: number }) | undefined {
  const own = file
    .filter((datum) => isForm(datum, "define-data"))
    .flatMap(({ items: [, header, ...rest] }) => {
      const { name = "", args = [] } = (header && applicationOf(header)) ?? {};
      const constructors = rest.map((ctor) => ({
        name: applicationOf(ctor)?.name ?? "",
        count: applicationOf(ctor)?.args.length ?? 0,
      }));
      return rest[0]?.kind === "keyword" ? [] : { name, arity: args.length, constructors };
    });
  const others = [...new Set([...types.values(), ...BUILT_IN_DATATYPES])].flatMap((data) =>
    "constructors" in data && !data.like
      ? { ...data, constructors: data.constructors.map(({ name, fields }) => ({ name, count: fields.length })) }
      : [],
  );
  return [...own, ...others].find(({ name, constructors }) =>
    wanted(
      name,
      constructors.map((ctor) => ctor.name),
    ),
  );
}

function readPredicate(mention: SymbolDatum, file: readonly Datum[], types: TypeNames, b: Builder): Predicate {
  const { name } = mention;
  const refuse = (span: Span, why: string): never =>
    reject(span, `cannot derive a datatype from ${name}: ${why}`, SHAPE);
  const parts = file
    .filter((datum) => isForm(datum, "define"))
    .map(partsOfDefinition)
    .find((each) => isSymbol(each.name, name));
  if (!parts) return refuse(mention.span, "this file does not define it");
  const { header, rest, variables } = parts;
  if (header?.kind !== "list" || header.items.length < 2)
    return refuse(mention.span, "it is not defined as a function with parameters");
  if (variables) refuse(variables.span, "it is polymorphic");
  const params = header.items.slice(1).map((param) => {
    const { name: own, type } = namedPart(param);
    return { name: own ?? symbolIn(param, header, SHAPE), type: own ? type : b.of("Dyn") };
  });
  const subject = params[params.length - 1];
  const [body, extra] = rest.slice(isSymbol(rest[0], ":") ? 2 : 0);
  if (extra || !isForm(body, "match") || !isSymbol(body.items[1], subject.name.name))
    return refuse((body ?? header).span, `its body must be one match on its last parameter, ${subject.name.name}`);
  const clauses = body.items.slice(2).map((clause) => {
    const [pattern, result, more] = clause.kind === "list" ? clause.items : [];
    if (!result || more) refuse(clause.span, "each clause must have a pattern and one expression");
    const whole = new Set([subject.name.name, ...(pattern.kind === "symbol" ? [pattern.name] : [])]);
    if (!symbolsIn(pattern.kind === "list" ? pattern : b.no).has(subject.name.name) && needsAny(result, whole))
      refuse(result.span, "a clause may use the fields of the value, but not the whole of it");
    const [head, ...items] = pattern.kind === "list" ? pattern.items : [];
    const spelt = isSymbol(head, "list")
      ? items.reduceRight((tail, item) => b.list("Cons", item, tail), b.list("Nil"))
      : pattern;
    return { pattern: spelt, body: result };
  });
  const heads = clauses.flatMap(({ pattern }) => (pattern.kind === "list" && applicationOf(pattern)?.name) || []);
  const data = lookUp(
    (own, names) =>
      heads.length > 0 ? heads.every((head) => names.includes(head)) : own === applicationOf(subject.type)?.name,
    file,
    types,
  );
  if (!data || clauses.some(({ pattern }) => pattern.kind !== "list" && pattern.kind !== "symbol"))
    return refuse(
      subject.name.span,
      "its last parameter must be a plain datatype, and its patterns constructors of that",
    );
  const untyped = data.arity > 0 ? b.list(data.name, ...Array<string>(data.arity).fill("Dyn")) : b.of(data.name);
  const base = isSymbol(subject.type, "Dyn") ? untyped : subject.type;
  return { name, params: params.slice(0, -1), base, clauses, constructors: data.constructors };
}

/** The names for one constructor's fields, and the paths through the clauses that it can match. */
function pathsFor(
  { name, count }: Predicate["constructors"][number],
  predicate: Predicate,
  b: Builder,
): { fields: string[]; paths: Path[] } {
  const matching = predicate.clauses.flatMap(({ pattern, body }) => {
    const { name: head, args = [] } = (pattern.kind === "list" && applicationOf(pattern)) || { name };
    if (head === name && pattern.kind === "list" && args.length !== count)
      reject(pattern.span, `this pattern has the wrong number of fields for ${name}`);
    return head === name ? { body, parts: Array.from({ length: count }, (_, i) => args[i] ?? b.of("_")) } : [];
  });
  const total = matching.findIndex(({ parts }) => parts.every(({ kind }) => kind === "symbol"));
  const clauses = matching.slice(0, total < 0 ? undefined : total + 1);
  const taken = symbolsIn(
    b.list(
      predicate.name,
      ...predicate.params.map((param) => param.name),
      ...clauses.flatMap(({ body, parts }) => [body, ...parts]),
    ),
  );
  const isPlain = total === 0;
  const fields = Array.from({ length: count }, (_, i) => {
    const part = clauses[0]?.parts[i];
    const hides = (own: string): boolean => predicate.params.some((param) => param.name.name === own);
    if (isPlain && part.kind === "symbol" && part.name !== "_" && !hides(part.name)) return part.name;
    let fresh = `field${i + 1}`;
    while (taken.has(fresh)) fresh += "*";
    return fresh;
  });
  const paths = clauses.flatMap(({ parts, body }, at) => {
    const bound = symbolsIn(b.list(...parts));
    const named = parts.flatMap((part, i) =>
      part.kind === "symbol" && part.name !== "_" ? [[part.name, i] as const] : [],
    );
    const rows = (inner: Datum, otherwise: Datum): Datum[] =>
      clauses
        .map((clause, j) => b.list(b.list("tuple", ...clause.parts), j === at ? inner : otherwise))
        .concat(total < 0 ? b.list("_", otherwise) : []);
    const only = (inner: Datum, otherwise: Datum): Datum =>
      b.list("match", b.list("tuple", ...fields), ...rows(inner, otherwise));
    const deep = symbolsIn(b.list(...parts.filter(({ kind }) => kind !== "symbol")));
    const wrap: Context["wrap"] = (inner, otherwise) => {
      if (needsAny(inner, deep)) return only(inner, otherwise);
      const renamed = named.filter(([own, i]) => own !== fields[i] && symbolsIn(inner).has(own));
      return renamed.length === 0
        ? inner
        : b.list("let", b.list(...renamed.map(([own, i]) => b.list(own, fields[i]))), inner);
    };
    const context = {
      self: bound.has(predicate.name) ? undefined : predicate.name,
      arity: predicate.params.length + 1,
      fields: new Map(named),
      wrap,
    };
    return new Paths(b)
      .of(body, context)
      .map((path): Path => (isPlain ? path : [{ condition: only(b.yes, b.no) }, ...path]));
  });
  return { fields, paths };
}

/** What follows `#:like Ctor`. A condition goes before the field of the next recursive call, which may rely on it. */
function fieldsFor(path: Path, fields: readonly string[], type: SymbolDatum, self: string, b: Builder): Datum[] {
  const types = fields.map(() => b.of(AS_IN_BASE));
  const before: Datum[][] = [...fields, ""].map(() => []);
  const recursive = new Set(path.flatMap((step) => ("field" in step ? fields[step.field] : [])));
  let at = 0;
  for (const step of path) {
    if ("condition" in step) before[at].push(b.of("#:when"), step.condition);
    else if (!isSymbol(types[step.field], AS_IN_BASE) || step.args.some((arg) => needsAny(arg, recursive)))
      before[at].push(b.of("#:when"), b.list(self, ...step.args, fields[step.field]));
    else {
      types[step.field] = step.args.length > 0 ? b.list(type, ...step.args) : type;
      at = Math.max(at, step.field + 1);
    }
  }
  return before.flatMap((conditions, i) =>
    conditions.concat(i < fields.length ? b.list(fields[i], ":", types[i]) : []),
  );
}

/** Any declaration other than a `#:from` comes back as it is. */
export function withDerivation(form: ListDatum, file: readonly Datum[], types: TypeNames): ListDatum {
  const [keyword, header, option, mention, extra] = form.items;
  if (!isSymbol(keyword, "define-data") || !isKeyword(option, "#:from")) return form;
  if (extra) reject(extra.span, "expected nothing after the predicate", USAGE);
  const [name, source] = [symbolIn(header, form, USAGE), symbolIn(mention, form, USAGE)];
  const b = new Builder(source.span);
  const predicate = readPredicate(source, file, types, b);
  const constructors = predicate.constructors.flatMap((ctor) => {
    const { fields, paths } = pathsFor(ctor, predicate, b);
    return paths.map((path, i) =>
      b.list(
        `${name.name}-${ctor.name}${paths.length > 1 ? `-${i + 1}` : ""}`,
        "#:like",
        ctor.name,
        ...fieldsFor(path, fields, name, predicate.name, b),
      ),
    );
  });
  const params = predicate.params.map((param) => b.list(param.name, ":", param.type));
  return b.list(keyword, params.length > 0 ? b.list(name, ...params) : name, "#:like", predicate.base, ...constructors);
}
