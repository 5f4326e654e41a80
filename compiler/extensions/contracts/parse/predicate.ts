/** Finds the function that a `#:from` names, and checks that a datatype can be derived from it. */

import {
  isForm,
  itemsOf,
  namedPart,
  namesOf,
  type SymbolDatum,
  symbolIn,
  symbolsIn,
} from "../../../front/syntax/datum.js";
import { partsOfDefinition } from "../../../front/syntax/definition.js";
import { type Datum, isSymbol, type ListDatum } from "../../../front/syntax/reader.js";
import { isDatatype, type TypeNames } from "../../../front/syntax/type-names.js";
import { applicationOf } from "../../../front/syntax/written-type.js";
import { BUILT_IN_DATATYPES } from "../../../ir/types/datatype.js";
import type { Datatype } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";
import type { Span } from "../../../report/source.js";
import { last } from "../../../support/collections.js";
import type { Builder } from "./builder.js";
import { needsAny } from "./paths.js";

const SHAPE =
  "#:from needs a function of this file of the form (define (f P ... [x : T]) (match x [(Ctor y ...) E] ...)).";

export interface BaseConstructor {
  readonly name: string;
  readonly fieldCount: number;
}

interface Param {
  readonly name: SymbolDatum;
  readonly type: Datum;
}

interface PredicateClause {
  readonly pattern: Datum;
  readonly body: Datum;
}

export interface Predicate {
  readonly name: string;
  /** All but the last, which is the value that it tests. */
  readonly params: readonly Param[];
  /** The type of that value, and its constructors. */
  readonly base: Datum;
  readonly constructors: readonly BaseConstructor[];
  readonly clauses: readonly PredicateClause[];
}

/** A plain datatype, which may be one that is still to be declared. */
interface Candidate {
  readonly name: string;
  readonly arity: number;
  readonly constructors: readonly BaseConstructor[];
}

/** What is malformed gets no name here, and its error when it is declared. */
function nameAndCount(datum: Datum | undefined): { name: string; count: number } {
  const applied = datum && applicationOf(datum);
  return { name: applied?.name ?? "", count: applied?.args.length ?? 0 };
}

function writtenCandidate({ items: [, header, ...rest] }: ListDatum): Candidate {
  const { name, count: arity } = nameAndCount(header);
  const constructors = rest.map(nameAndCount).map(({ name, count }) => ({ name, fieldCount: count }));
  return { name, arity, constructors };
}

function declaredCandidate({ name, arity, constructors }: Datatype): Candidate {
  return { name, arity, constructors: constructors.map(({ name, fields }) => ({ name, fieldCount: fields.length })) };
}

/** The file's own come first. */
function candidatesIn(file: readonly Datum[], types: TypeNames): Candidate[] {
  const written = file.filter((datum) => isForm(datum, "define-data"));
  const own = written.filter(({ items: [, , option] }) => option?.kind !== "keyword");
  const others = [...types.values(), ...BUILT_IN_DATATYPES].filter(isDatatype).filter(({ like }) => !like);
  return [...own.map(writtenCandidate), ...others.map(declaredCandidate)];
}

/** The first datatype that has all the constructors of the patterns, or if they have none, the one that is written. */
function testedDatatype(
  candidates: readonly Candidate[],
  subject: Param,
  clauses: readonly PredicateClause[],
): Candidate | undefined {
  const lists = clauses.map(({ pattern }) => pattern).filter((pattern) => pattern.kind === "list");
  const heads = lists.map(applicationOf).filter((head) => head !== undefined);
  if (heads.length === 0) return candidates.find(({ name }) => name === applicationOf(subject.type)?.name);
  return candidates.find(({ constructors }) =>
    heads.every((head) => constructors.some(({ name }) => name === head.name)),
  );
}

type Refuse = (span: Span, why: string) => never;

/** A `list` pattern is spelt out. */
function readClause(clause: Datum, subject: string, refuse: Refuse, b: Builder): PredicateClause {
  const [pattern, body, extra] = itemsOf(clause);
  if (!body || extra) refuse(clause.span, "each clause must have a pattern and one expression");
  const namesOfWhole = new Set([subject, ...namesOf([pattern])]);
  const hidesSubject = pattern.kind === "list" && symbolsIn(pattern).has(subject);
  if (!hidesSubject && needsAny(body, namesOfWhole))
    refuse(body.span, "a clause may use the fields of the value, but not the whole of it");
  const [head, ...elements] = itemsOf(pattern);
  if (!isSymbol(head, "list")) return { pattern, body };
  return { pattern: elements.reduceRight((tail, element) => b.list("Cons", element, tail), b.list("Nil")), body };
}

export function readPredicate(mention: SymbolDatum, file: readonly Datum[], types: TypeNames, b: Builder): Predicate {
  const { name } = mention;
  const refuse: Refuse = (span, why) => reject(span, `cannot derive a datatype from ${name}: ${why}`, SHAPE);
  const definitions = file.filter((datum) => isForm(datum, "define")).map(partsOfDefinition);
  const definition = definitions.find((each) => isSymbol(each.name, name));
  if (!definition) refuse(mention.span, "this file does not define it");
  const { header, rest, variables } = definition;
  if (header?.kind !== "list" || header.items.length < 2)
    refuse(mention.span, "it is not defined as a function with parameters");
  if (variables) refuse(variables.span, "it is polymorphic");

  const params = header.items.slice(1).map((param): Param => {
    const { name: own, type } = namedPart(param);
    return own ? { name: own, type } : { name: symbolIn(param, header, SHAPE), type: b.of("Dyn") };
  });
  const subject = last(params);
  const [body, extra] = isSymbol(rest[0], ":") ? rest.slice(2) : rest;
  if (extra || !isForm(body, "match") || !isSymbol(body.items[1], subject.name.name))
    refuse((body ?? header).span, `its body must be one match on its last parameter, ${subject.name.name}`);
  const clauses = body.items.slice(2).map((clause) => readClause(clause, subject.name.name, refuse, b));

  const data = testedDatatype(candidatesIn(file, types), subject, clauses);
  if (!data || clauses.some(({ pattern }) => pattern.kind !== "list" && pattern.kind !== "symbol"))
    refuse(subject.name.span, "its last parameter must be a plain datatype, and its patterns constructors of that");
  const untyped = data.arity > 0 ? b.list(data.name, ...Array<string>(data.arity).fill("Dyn")) : b.of(data.name);
  const base = isSymbol(subject.type, "Dyn") ? untyped : subject.type;
  return { name, params: params.slice(0, -1), base, clauses, constructors: data.constructors };
}
