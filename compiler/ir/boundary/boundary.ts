/** Where a program meets its host. The host is untyped code, so each value crosses through a cast with the port's label. */

import { withoutContracts, writtenFields } from "../../extensions/contracts/types.js";
import { withoutAnswers } from "../../extensions/control/types.js";
import { instanceAtDyn } from "../../extensions/polymorphism/types.js";
import { reachable } from "../../support/graph.js";
import { type Cast, castTerm } from "../calculi/blame.js";
import type { Label } from "../calculi/label.js";
import type { Port } from "../calculi/port.js";
import { apply, lambda, type Term, use } from "../calculi/term.js";
import type { Twins } from "../types/rewrite.js";
import {
  BOOL,
  CHAR,
  type Constructor,
  type Datatype,
  DYN,
  FLOAT,
  INT,
  isQuantified,
  paramsOf,
  resultOf,
  type Type,
  UNIT,
} from "../types/type.js";
import { typesWithin } from "../types/within.js";

export interface Boundary {
  /** Whether the module is a reactor, whose exports are called after its top level has run. */
  readonly isLibrary: boolean;
  /** Whether the program has `shift`, `reset` or answer types. */
  readonly hasControl: boolean;
  readonly exports: readonly Port[];
  readonly externs: readonly Port[];
  /** All those of the program, in the order of their numbers. */
  readonly datatypes: readonly Datatype[];
  /** Those that the entry module sees, which a host may name. */
  readonly constructors: readonly Constructor[];
  /** Given if compiled code has other datatypes in place of these, with fields of other types. */
  readonly twins?: Twins;
}

export const NO_BOUNDARY: Boundary = {
  isLibrary: false,
  hasControl: false,
  exports: [],
  externs: [],
  datatypes: [],
  constructors: [],
};

/** A value of a first-order type crosses as itself, and any other as a handle for a Dyn. */
export function crossingType(type: Type): Type {
  return [INT, FLOAT, BOOL, CHAR, UNIT].includes(type) ? type : DYN;
}

/** What a port takes and gives. An export that is not a function takes nothing, and gives its value. */
export function signatureOf({ type }: Port): { params: readonly Type[]; result: Type } {
  return type.kind === "Function" ? { params: paramsOf(type), result: resultOf(type) } : { params: [], result: type };
}

function hasHandles(port: Port): boolean {
  const { params, result } = signatureOf(port);
  return [...params, result].some((type) => crossingType(type) === DYN);
}

export function usesHandles({ exports, externs }: Boundary): boolean {
  return exports.concat(externs).some(hasHandles);
}

/** A host knows nothing of contracts or answer types. */
export function publicType(type: Type): Type {
  return withoutAnswers(withoutContracts(type));
}

/** Whether a constructor's fields cross by functions of the program, rather than by coercions in a table. */
export function needsBridge({ contracts, fields }: Constructor, { hasControl }: Boundary): boolean {
  return contracts !== undefined || (hasControl && [...typesWithin(fields)].some(({ kind }) => kind === "Function"));
}

/** The fields of a constructor, as a host sees them. */
export function publicFields(type: Type, ctor: Constructor): readonly Type[] {
  return writtenFields(type, ctor).map(publicType);
}

/** The datatypes whose values can cross at a type. Through a Dyn, all can but those that enter it as their base. */
function datatypesAt(root: Type, all: readonly Datatype[]): readonly Datatype[] {
  const within = reachable([root], (type) => {
    if (isQuantified(type)) return [instanceAtDyn(type)].filter((inner) => inner !== type);
    return type.parts.concat(type.data?.constructors.flatMap((ctor) => publicFields(type, ctor)) ?? []);
  });
  return within.has(DYN)
    ? all.filter(({ like }) => !like)
    : [...new Set([...within].flatMap(({ data }) => data ?? []))];
}

export interface Crossing {
  readonly port: Port;
  /** The label that blames the host. */
  readonly host: Label;
  readonly datatypes: readonly Datatype[];
}

/** The ports that have handles. The first has every datatype, for values that a host makes with no port in mind. */
export function crossings({ exports, externs, datatypes }: Boundary): Crossing[] {
  const ports = [
    ...exports.map((port) => ({ port, host: port.label.complement })),
    ...externs.map((port) => ({ port, host: port.label })),
  ];
  return ports
    .filter(({ port }) => hasHandles(port))
    .map((each, i) => ({ ...each, datatypes: datatypesAt(i === 0 ? DYN : each.port.type, datatypes) }));
}

function convert(term: Term<Cast>, to: Type, label: Label): Term<Cast> {
  return term.type === to ? term : castTerm(term, to, label);
}

/** The function that an extern's name stands for. A bad result is the host's fault, and so positive blame. */
export function externFunction(port: Port, declared: Type): Term<Cast> {
  const { params: types, result } = signatureOf(port);
  const params = types.map((type) => ({ name: "argument", type, span: port.label.span }));
  const args = params.map((param) => convert(use(param), crossingType(param.type), port.label.complement));
  const call: Term<Cast> = { kind: "operate", type: crossingType(result), operator: "extern", args, port };
  return convert(lambda(params, convert(call, result, port.label)), declared, port.label);
}

/** Hands the host a function that stands for `value`. A bad argument is the host's fault, and so negative blame. */
export function exportOperation(port: Port, value: Term<Cast>, delimit: (call: Term<Cast>) => Term<Cast>): Term<Cast> {
  const { params: types, result } = signatureOf(port);
  const params = types.map((type) => ({ name: "argument", type: crossingType(type) }));
  const args = params.map((param, i) => convert(use(param), types[i], port.label.complement));
  const adapter = lambda(
    params,
    convert(
      port.type.kind === "Function" ? delimit(apply(value, args, port.label.span)) : value,
      crossingType(result),
      port.label,
    ),
  );
  return { kind: "operate", type: UNIT, operator: "export", args: [adapter], port };
}
