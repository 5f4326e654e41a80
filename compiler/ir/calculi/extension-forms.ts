/**
 * The casts, coercions and operations that the paper does not have: how each is declared, told apart and written.
 * Their rules are behind extension-coercions.ts and extension-terms.ts.
 *
 * Polymorphism adds coercions that go before and after any s. A seal X is a ground type whose content is any type at all:
 *
 *   s ::= … | id | (X?p ; s) | (inst ; s) | (s ; X!) | (s ; gen X. t)
 *
 * The first two of those after id float outwards as a projection does, so they all come first.
 *
 * Contracts add two that come before even those: a list of tests with no repeats, and then any conversions.
 *
 *   s ::= … | ({s ; P?p} ; t) | (s ; F ; t)
 *
 * Compiled code has one more, for a call whose value `when` does not want. What it drops is never of type Unit.
 *
 *   i ::= … | (g ; drop ; t)
 */

import type { Guard, Guards } from "../../extensions/contracts/guard.js";
import type { MonotonicAction } from "../../extensions/monotonic/actions.js";
import { ANY_VARIABLE, slotVariable } from "../../extensions/polymorphism/types.js";
import type { HistoryAction } from "../../extensions/transient/actions.js";
import { type Anchor, anchorFor } from "../../support/shelves.js";
import { showType } from "../types/show.js";
import { type Constructor, isQuantified, type Type } from "../types/type.js";
import { type Label, showLabel } from "./label.js";
import type { Port } from "./port.js";

/** What a cast of λB may have besides its types and its label. */
export interface CastAdditions {
  /**
   * Makes it a conversion, which an instantiation puts around its result. That cannot fail. Under a positive label it
   * reveals the types that these keys hide, and under a negative one it hides them.
   */
  readonly keys?: readonly Type[];
  /** Given if the types have contracts. The terms around the cast then have their representations as types. */
  readonly guards?: Guards;
  /** Lets it go from any type to Unit, by dropping the value. Only code that is about to be compiled has these. */
  readonly drops?: boolean;
  /** Whether it is in a guard, and so is part of the cast that has that guard. */
  readonly isPart?: boolean;
  /** Whether it gives the value of the body of a `reset` or a `shift`, whose type is found later. */
  readonly isAnswer?: boolean;
  /** Whether it is between two answer types, and so not on the value of the expression that it blames. */
  readonly isOnAnswer?: boolean;
}

/** Those additions that the casts on the parts of a value have too. */
export function additionsOfParts({ keys, guards, drops }: CastAdditions): CastAdditions {
  return { keys, guards, drops };
}

/** What a cast has on its arrow, if that is not its label. */
export function showInPlaceOfLabel({ keys }: CastAdditions, label: Label): string | undefined {
  if (!keys) return undefined;
  return (label.positive ? "+" : "-") + keys.map(showType).join(",");
}

export type PolymorphicHead =
  /** inst ; s: instantiates at Dyn, and goes on with its one part. */
  | { readonly kind: "instantiate" }
  /**
   * s ; gen X. t, with the parts s, t and s ⨟ t[X := ⋆]. It applies s, which gives a value of type `ground`, and
   * keeps t for each instantiation. X is a group of variables. The third part is all that a later `inst` needs.
   */
  | { readonly kind: "generalise"; readonly ground: Type; readonly group: number };

/**
 * Both have the parts s and t. The guard is called on what s gives, which is of type `input`.
 *
 *   test      {s ; P?p} ; t     blames p if the guard gives #f, and then applies t to the value that it started with
 *   convert   s ; F ; t         applies t to the guard's result, of type `output`
 */
export interface GuardHead {
  readonly kind: "test" | "convert";
  readonly guard: Guard;
  readonly label: Label;
  readonly input: Type;
  readonly output: Type;
}

/** g ; drop ; t, with the parts g and t. It applies g, which gives a value of type `input`, and then t to (). */
export interface DropHead {
  readonly kind: "drop";
  readonly input: Type;
}

export type ExtensionHead = PolymorphicHead | GuardHead | DropHead;

const EXTENSION_HEADS: Readonly<Record<ExtensionHead["kind"], true>> = {
  instantiate: true,
  generalise: true,
  test: true,
  convert: true,
  drop: true,
};

export function isExtensionHead<Head extends { readonly kind: string }>(head: Head): head is Head & ExtensionHead {
  return Object.hasOwn(EXTENSION_HEADS, head.kind);
}

/** The identity at a type that is opaque to coercions. It suits whatever type a variable comes to stand for. */
export const OPAQUE_IDENTITY = { kind: "id", type: ANY_VARIABLE } as const;

/** Whether the identity at a type has no parts, whatever the type has. */
export function isOpaque(type: Type): boolean {
  return type.variable !== undefined || isQuantified(type);
}

export function keyOfExtensionHead(head: ExtensionHead): string {
  switch (head.kind) {
    case "instantiate":
      return head.kind;
    case "generalise":
      return `∀${head.ground.id},${head.group}`;
    case "test":
    case "convert":
      return `${head.kind}${head.guard.id},${head.label.id},${head.input.id},${head.output.id}`;
    case "drop":
      return `drop${head.input.id}`;
  }
}

export function anchorOfExtensionHead(head: ExtensionHead): Anchor | undefined {
  switch (head.kind) {
    case "instantiate":
      return undefined;
    case "generalise":
      return head.ground.anchor;
    case "test":
    case "convert":
      return anchorFor(head.label);
    case "drop":
      return head.input.anchor;
  }
}

export function showExtensionHead(head: ExtensionHead, parts: readonly string[]): string {
  switch (head.kind) {
    case "instantiate":
      return `(inst ; ${parts[0]})`;
    case "generalise":
      return `(${parts[0]} ; gen ${showType(slotVariable(head.group, 0))}. ${parts[1]})`;
    case "test":
      return `({${parts[0]} ; ${head.guard.contract.text}?[${showLabel(head.label)}]} ; ${parts[1]})`;
    case "convert":
      return `(${parts[0]} ; ${head.guard.role} ${head.guard.contract.text}[${showLabel(head.label)}] ; ${parts[1]})`;
    case "drop":
      return `(${parts[0]} ; drop ; ${parts[1]})`;
  }
}

export type ExtensionOperation =
  /** Blames its operand, which has broken the contract with this text. It has any type. */
  | { readonly operator: "refute"; readonly label: Label; readonly text: string }
  /** Hands the runtime the functions by which a host builds and reads the values of one constructor. */
  | { readonly operator: "bridge"; readonly port: Port; readonly ctor: Constructor }
  /** Hands the runtime the functions that run a computation for a host, and that make one of a host's result. */
  | { readonly operator: "control-bridge" }
  | { readonly operator: "history"; readonly action: HistoryAction }
  | { readonly operator: "monotonic"; readonly action: MonotonicAction; readonly isInRange?: boolean };

const EXTENSION_OPERATORS: Readonly<Record<ExtensionOperation["operator"], true>> = {
  refute: true,
  bridge: true,
  "control-bridge": true,
  history: true,
  monotonic: true,
};

export function isExtensionOperation<T extends { readonly operator: string }>(
  operation: T,
): operation is T & ExtensionOperation {
  return Object.hasOwn(EXTENSION_OPERATORS, operation.operator);
}
