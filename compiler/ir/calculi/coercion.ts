/** λC, the coercion calculus (Figure 5). A coercion between recursive types is cyclic. */

import { Forest, type Regular, showRegular } from "../../support/regular.js";
import { type Anchor, anchorFor, newer } from "../../support/shelves.js";
import { showType } from "../types/show.js";
import type { Type } from "../types/type.js";
import {
  anchorOfExtensionHead,
  type ExtensionHead,
  isExtensionHead,
  keyOfExtensionHead,
  OPAQUE_IDENTITY,
  showExtensionHead,
} from "./extension-forms.js";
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
  | Structure
  | ExtensionHead;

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
    case "Data":
      return `Data${head.data?.id}`;
    default:
      return isExtensionHead(head) ? keyOfExtensionHead(head) : head.kind;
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
    case "Data":
      return anchorFor(head.data);
    default:
      return isExtensionHead(head) ? anchorOfExtensionHead(head) : undefined;
  }
}

export const coercions = new Forest<CoercionHead>(keyOfHead, anchorOfHead);

export function showHead(head: CoercionHead, parts: readonly string[]): string {
  switch (head.kind) {
    case "id":
      return head.type === OPAQUE_IDENTITY.type ? "id" : `id[${showType(head.type)}]`;
    case "inject":
      return `${showType(head.ground)}!`;
    case "project":
      return `${showType(head.ground)}?[${showLabel(head.label)}]`;
    case "fail":
      return `⊥[${showType(head.ground)}, ${showLabel(head.label)}, ${showType(head.expected)}]`;
    case "sequence":
      return `(${parts.join(" ; ")})`;
    default:
      return isExtensionHead(head) ? showExtensionHead(head, parts) : showStructure(head, parts);
  }
}

export function bindCycle(name: string, body: string): string {
  return `μ${name}.${body}`;
}

export function showCoercion(coercion: Coercion): string {
  return showRegular(coercion, showHead, bindCycle);
}
