/**
 * An alias is no part of a type, since equal types are one object. So beside a type the checker keeps its spelling:
 * the same tree, with an Alias node wherever the program wrote one.
 *
 *   (define-type Age Int)      type (List Int)      spelling (List Age)
 *
 * A spelling is only a hint, and only for messages. `spelt` keeps an alias just where it stands for the type's own part.
 */

import { headOf, type Layer } from "../../support/regular.js";
import { open } from "./binders.js";
import { substitute } from "./datatype.js";
import { fieldsAsDeclared, insideWrapper, isWrapper } from "./extensions.js";
import { isRelated, keyOfPair, type TypePair } from "./relations.js";
import { type Constructor, DYN, type Spelling, sameShape, type Type, type TypeHead, types } from "./type.js";

/** A type, and how it was written. */
export interface Annotation {
  readonly type: Type;
  readonly spelling?: Spelling;
}

function unaliased(spelling: Type): Type {
  return spelling.alias ? unaliased(substitute(spelling.alias.definition.get(), spelling.parts)) : spelling;
}

function standsFor(spelling: Type, type: Type): boolean {
  return isRelated([spelling, type], ([written, meant]) => {
    const own = unaliased(written);
    if (own === meant) return [];
    const isSame = sameShape(own, meant) && own.level === meant.level && own.code === meant.code;
    return isSame ? own.parts.map((part, i) => [part, meant.parts[i]]) : false;
  });
}

/** The type, with those of the spelling's aliases that are true of it. */
export function spelt({ type: root, spelling }: Annotation): Type {
  const expand = ([type, written]: TypePair): Type | Layer<TypeHead, TypePair> => {
    if (written.alias && standsFor(written, type)) return written;
    const own = unaliased(written);
    const head = headOf<TypeHead>(type);
    if (own === type) return type;
    if (sameShape(own, type)) return { head, seeds: type.parts.map((part, i) => [part, own.parts[i]]) };
    if (isWrapper(type)) return { head, seeds: type.parts.map((part, i) => [part, i === 0 ? written : part]) };
    return isWrapper(own) ? expand([type, own.parts[0]]) : type;
  };
  return spelling ? types.unfold<TypePair>([root, spelling], keyOfPair, expand) : root;
}

/** What is under the aliases and the wrappers at the top. */
function structureOf(spelling: Type): Type {
  const own = unaliased(spelling);
  return isWrapper(own) ? structureOf(insideWrapper(own)) : own;
}

/** The spellings of the parameters and the result, the fields, the element, or the type arguments. */
export function partSpellings({ type, spelling }: Annotation): readonly Spelling[] {
  if (!spelling) return [];
  const own = structureOf(spelling);
  const shape = structureOf(type);
  if (!sameShape(own, shape)) return [];
  return own.parts.map((part, i) => (part === shape.parts[i] ? undefined : part));
}

function orType({ type, spelling }: Annotation): Type {
  return spelling ?? type;
}

/** The spelling of what `make` builds from some parts. */
export function builtFrom(parts: readonly Annotation[], make: (parts: Type[]) => Type): Spelling {
  return parts.some(({ spelling }) => spelling) ? make(parts.map(orType)) : undefined;
}

/** The spelling of the body of an All or an Exists, with these for its variables. */
export function openedWith(quantified: Annotation, args: readonly Annotation[]): Spelling {
  return builtFrom([quantified, ...args], ([written, ...given]) => {
    const own = structureOf(written);
    return open(own.count === given.length ? own : structureOf(quantified.type), given);
  });
}

/** The type arguments of an instance of a datatype. */
export function argumentsOf(instance: Annotation): Annotation[] {
  const own = structureOf(instance.type);
  const spellings = partSpellings(instance);
  return own.kind === "Data" ? own.parts.map((type, i) => ({ type, spelling: spellings[i] })) : [];
}

/** The spellings of the fields of a tuple, or of one constructor of a datatype. */
export function fieldSpellings(instance: Annotation, ctor: Constructor | undefined): readonly Spelling[] {
  if (!ctor) return partSpellings(instance);
  const args = argumentsOf(instance);
  if (args.length !== ctor.data.arity) return [];
  return fieldsAsDeclared(ctor).map((type, i) =>
    builtFrom([{ type, spelling: ctor.spellings?.[i] }, ...args], ([field, ...given]) => substitute(field, given)),
  );
}

/** The spelling that all of these give to a type, if they agree. */
export function agreed(type: Type, spellings: readonly Spelling[]): Spelling {
  const [first, ...others] = [...new Set(spellings)].map((spelling) => spelt({ type, spelling }));
  return first !== type && others.every((other) => other === first) ? first : undefined;
}

/**
 * Spells the type arguments that were inferred from some operands.
 * @param templates the declared type of each operand, with a Parameter for each argument
 */
export function inferredArguments(
  args: readonly Type[],
  templates: readonly Type[],
  operands: readonly (Annotation | undefined)[],
): Annotation[] {
  const said = args.map((): Type[] => []);
  const pairs = new Map<string, TypePair>();
  const add = (pair: TypePair): unknown => pairs.set(keyOfPair(pair), pair);
  for (const [i, operand] of operands.entries()) if (operand) add([templates[i], orType(operand)]);
  for (const [template, written] of pairs.values()) {
    if (template.index !== undefined && written !== DYN) said[template.index].push(written);
    const declared = structureOf(template);
    const given = structureOf(written);
    if (sameShape(declared, given)) for (const [i, part] of declared.parts.entries()) add([part, given.parts[i]]);
  }
  return args.map((type, i) => ({ type, spelling: agreed(type, said[i]) }));
}
