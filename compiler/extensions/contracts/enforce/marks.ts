/** Finds the contracts in the types of one cast, and decides how each is enforced. ../types.ts describes the result. */

import { freeIn } from "../../../ir/types/binders.js";
import { showType } from "../../../ir/types/show.js";
import { slotsOf } from "../../../ir/types/slots.js";
import { isNaiveSubtype } from "../../../ir/types/subtyping.js";
import { type Contract, type Datatype, type Type, type TypeHead, types } from "../../../ir/types/type.js";
import { cached, present } from "../../../support/collections.js";
import { holdsCoinductively, reachable } from "../../../support/graph.js";
import { headOf, type Layer } from "../../../support/regular.js";
import { normal } from "../check/symbolic.js";
import {
  baseOf,
  freshBody,
  hasContracts,
  isFirstOrder,
  mentions,
  newContract,
  representation,
  UNKNOWN,
  withoutContracts,
  withoutDependencies,
  writtenFields,
} from "../types.js";

/** The type that other types are cast to and from, on their way into and out of the contract at the top of this one. */
export function outerTypeOf(type: Type): Type {
  if (type.kind === "Refine") return type.parts[0];
  return type.kind === "Like" ? baseOf(type) : withoutDependencies(type);
}

/** The `#:like` datatypes that the fields of a datatype mention. */
function likesInside({ constructors }: Datatype): Datatype[] {
  const fields = constructors.flatMap(({ contracts }) => contracts?.fields ?? []);
  const likes = [...reachable(fields, ({ parts }) => parts)].filter(({ kind }) => kind === "Like");
  return likes.map(({ data }) => present(data, "datatype"));
}

/** Whether every value of a `#:like` datatype is a value of its base as it stands, so that leaving cannot blame. */
export function leavesSafely(data: Datatype): boolean {
  const fits = (field: Type, base: Type): boolean =>
    field === base || (!hasContracts(base) && isNaiveSubtype(withoutContracts(field), base));
  const within = reachable([data], likesInside);
  return [...within].every((each) =>
    each.constructors.every(({ contracts, fields }) => {
      const wanted = contracts?.base ? writtenFields(baseOf({ data: each }), contracts.base) : [];
      return wanted.every((base, i) => isFirstOrder(fields[i]) && fits(contracts?.fields[i] ?? base, base));
    }),
  );
}

/** Whether the contracts that mention a type's own variables only check what comes out of a value. */
function checksOnlyOutputs(type: Type): boolean {
  const { variables, body } = freshBody(type);
  return holdsCoinductively<Type>(
    body,
    ({ id }) => String(id),
    (part) => {
      const isInvolved = (inner: Type): boolean => hasContracts(inner) && mentions(inner, variables);
      if (!isInvolved(part)) return [];
      if (part.kind === "Refine") return [part.parts[0]];
      if (part.kind === "Like") return leavesSafely(present(part.data, "datatype")) ? [] : false;
      if (part.count) return false;
      const slots = slotsOf(part, part.parts.length);
      const checksInput = slots.some(({ index, inward }) => inward && isInvolved(part.parts[index]));
      return checksInput ? false : part.parts;
    },
  );
}

/**
 * Whether a value is checked against this contract again inside itself, at once. A test casts its value twice, so
 * there it would take exponential time.
 */
function recursAtOnce(type: Type): boolean {
  const eagerParts = ({ kind, parts }: Type): readonly Type[] => {
    if (kind === "Refine" || kind === "Dependent") return [parts[0]];
    return kind === "Tuple" || kind === "Data" ? parts : [];
  };
  return reachable(eagerParts(type), eagerParts).has(type);
}

export class Marks {
  /** The type that each contract was written as. */
  readonly written = new Map<Contract, Type>();
  private readonly heads = new Map<Type, TypeHead>();

  of(root: Type): Type {
    return types.unfold(
      root,
      (type) => type,
      (type) => this.expand(type),
    );
  }

  private expand(type: Type): Type | Layer<TypeHead, Type> {
    if (!hasContracts(type)) return type;
    const outer = outerTypeOf(type);
    if (outer === type) return { head: headOf<TypeHead>(type), seeds: type.parts };
    const head = cached(this.heads, normal(type), () => this.headFor(type, outer));
    return { head, seeds: head.kind === "Tested" ? [outer] : [outer, representation(type)] };
  }

  private headFor(type: Type, outer: Type): TypeHead {
    const { kind, data } = type;
    const isCovariant = kind === "Refine" || (data ? leavesSafely(data) : checksOnlyOutputs(type));
    const leaves = !isCovariant || representation(outer) !== representation(type);
    const isTested = !leaves && (kind === "Refine" || isFirstOrder(type)) && !recursAtOnce(type);
    const cancels = isCovariant ? data : undefined;
    const captures = !(isTested || cancels) || [...freeIn(type)].some((x) => x.variable?.isTerm && x !== UNKNOWN);
    const isAny = kind === "Like" && type.parts.includes(UNKNOWN);
    const contract = newContract({ text: showType(type), captures, leaves, isCovariant, cancels, isAny });
    this.written.set(contract, type);
    return { kind: isTested ? "Tested" : "Converted", contract };
  }
}
