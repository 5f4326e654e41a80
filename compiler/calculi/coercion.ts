/** λC, the coercion calculus (Figure 5). A coercion between recursive types is cyclic. */
import { Forest, type Regular, showRegular } from "../support/regular.js";
import { ANY_VARIABLE, slotVariable } from "../types/quantifiers.js";
import { showType } from "../types/show.js";
import type { Type } from "../types/type.js";
import type { Guard } from "./guard.js";
import { type Label, showLabel } from "./label.js";
import { type Structure, showStructure } from "./structure.js";

/** The forms that λC and λS both have. In λS an injection, a projection or a failure has a part as well. */
export type CommonHead =
  | { readonly kind: "id"; readonly type: Type }
  /** G! */
  | { readonly kind: "inject"; readonly ground: Type }
  /** G?p */
  | { readonly kind: "project"; readonly ground: Type; readonly label: Label }
  /** ⊥GpH: a value of ground type G reached a projection to H. */
  | { readonly kind: "fail"; readonly ground: Type; readonly label: Label; readonly expected: Type }
  /** inst ; s: instantiates at Dyn, and goes on with its one part. */
  | { readonly kind: "instantiate" }
  /**
   * s ; gen X. t, with the parts s, t and s ⨟ t[X := ⋆]. It applies s, which gives a value of type `ground`, and
   * keeps t for each instantiation. X is a group of variables. The third part is all that a later `inst` needs.
   */
  | { readonly kind: "generalise"; readonly ground: Type; readonly group: number }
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
      return `!${head.ground.id}`;
    case "project":
      return `?${head.ground.id},${head.label.id}`;
    case "fail":
      return `⊥${head.ground.id},${head.label.id},${head.expected.id}`;
    case "generalise":
      return `∀${head.ground.id},${head.group}`;
    case "test":
    case "convert":
      return `${head.kind}${head.guard.id},${head.label.id},${head.input.id},${head.output.id}`;
    case "Data":
      return `Data${head.data?.id}`;
    default:
      return head.kind;
  }
}

export const coercions = new Forest<CoercionHead>(keyOfHead);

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
