/** λC, the coercion calculus (Figure 5). A coercion between recursive types is cyclic. */

import type { Guard } from "../../extensions/contracts/guard.js";
import { ANY_VARIABLE, slotVariable } from "../../extensions/polymorphism/types.js";
import { Forest, type Regular, showRegular } from "../../support/regular.js";
import { type Anchor, anchorFor, newer } from "../../support/shelves.js";
import { showType } from "../types/show.js";
import type { Type } from "../types/type.js";
import { type Label, showLabel } from "./label.js";
import { type Structure, showStructure } from "./structure.js";

/** The forms that λC and λS both have. In λS an injection, a projection or a failure has a part as well. */
export type CommonHead =
  | { readonly kind: "id"; readonly type: Type }
  /** G!. If G is a seal, `sealer` is the label of the cast, by which a message says where the value was sealed. */
  | { readonly kind: "inject"; readonly ground: Type; readonly sealer?: Label }
  /** G?p */
  | { readonly kind: "project"; readonly ground: Type; readonly label: Label }
  /** ⊥GpH: a value of ground type G reached a projection to H. */
  | {
      readonly kind: "fail";
      readonly ground: Type;
      readonly label: Label;
      readonly expected: Type;
      readonly sealer?: Label;
    }
  /** inst ; s: instantiates at Dyn, and goes on with its one part. */
  | { readonly kind: "instantiate" }
  /**
   * s ; gen X. t, with the parts s, t and s ⨟ t[X := ⋆]. It applies s, which gives a value of type `ground`, and
   * keeps t for each instantiation. X is a group of variables. The third part is all that a later `inst` needs.
   */
  | { readonly kind: "generalise"; readonly ground: Type; readonly group: number }
  /** g ; drop ; t, with the parts g and t. It applies g, which gives a value of type `input`, and then t to (). */
  | { readonly kind: "drop"; readonly input: Type }
  | GuardHead
  | Structure;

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

/** A sequence c ; d has those two as its parts. */
export type CoercionHead = CommonHead | { readonly kind: "sequence" };

export type Coercion = Regular<CoercionHead>;

export function keyOfHead(head: CoercionHead): string {
  switch (head.kind) {
    case "id":
      return `=${head.type.id}`;
    case "inject":
      return `!${head.ground.id},${head.sealer?.id}`;
    case "project":
      return `?${head.ground.id},${head.label.id}`;
    case "fail":
      return `⊥${head.ground.id},${head.label.id},${head.expected.id},${head.sealer?.id}`;
    case "generalise":
      return `∀${head.ground.id},${head.group}`;
    case "test":
    case "convert":
      return `${head.kind}${head.guard.id},${head.label.id},${head.input.id},${head.output.id}`;
    case "drop":
      return `drop${head.input.id}`;
    case "Data":
      return `Data${head.data?.id}`;
    default:
      return head.kind;
  }
}

export function anchorOfHead(head: CoercionHead): Anchor | undefined {
  switch (head.kind) {
    case "id":
      return head.type.anchor;
    case "inject":
      return newer(head.ground.anchor, anchorFor(head.sealer));
    case "project":
      return newer(head.ground.anchor, anchorFor(head.label));
    case "fail":
      return [head.ground.anchor, head.expected.anchor, anchorFor(head.label), anchorFor(head.sealer)].reduce(newer);
    case "generalise":
      return head.ground.anchor;
    case "drop":
      return head.input.anchor;
    case "test":
    case "convert":
      return anchorFor(head.label);
    case "Data":
      return anchorFor(head.data);
    default:
      return undefined;
  }
}

export const coercions = new Forest<CoercionHead>(keyOfHead, anchorOfHead);

export function showHead(head: CoercionHead, parts: readonly string[]): string {
  switch (head.kind) {
    case "id":
      return head.type === ANY_VARIABLE ? "id" : `id[${showType(head.type)}]`;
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
    case "inject":
      return `${showType(head.ground)}!`;
    case "project":
      return `${showType(head.ground)}?[${showLabel(head.label)}]`;
    case "fail":
      return `⊥[${showType(head.ground)}, ${showLabel(head.label)}, ${showType(head.expected)}]`;
    case "sequence":
      return `(${parts.join(" ; ")})`;
    default:
      return showStructure(head, parts);
  }
}

export function bindCycle(name: string, body: string): string {
  return `μ${name}.${body}`;
}

export function showCoercion(coercion: Coercion): string {
  return showRegular(coercion, showHead, bindCycle);
}
