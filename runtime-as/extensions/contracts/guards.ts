/**
 * The nodes of guards: the test ({s ; P?p} ; t) and the conversion (s ; F ; t). In both, s is the view and t the rest.
 * The detail is the guard's closure, and the ground is the address of a record that the compiler lays out:
 *
 *   [ the kind that it takes | the kind that it gives | its text | its family ]
 */
import { detailOf, formIfNode, nodeGround, nodeOf, partOf } from "../../coercions/coercion";
import { GUARD_FAMILY, GUARD_INPUT, GUARD_OUTPUT, GUARD_TEXT, NODE_CONVERT, NODE_TEST } from "../../layout";

export const VIEW_PART: u32 = 0;
export const REST_PART: u32 = 1;
export const GUARD_PARTS: u32 = 2;

export function isGuardForm(form: u32): bool {
  return form === NODE_TEST || form === NODE_CONVERT;
}

export function isGuarded(c: u32): bool {
  return isGuardForm(formIfNode(c));
}

export function isTest(c: u32): bool {
  return formIfNode(c) === NODE_TEST;
}

export function isConversion(c: u32): bool {
  return formIfNode(c) === NODE_CONVERT;
}

export function viewOf(c: u32): u32 {
  return partOf(c, VIEW_PART);
}

export function restOf(c: u32): u32 {
  return partOf(c, REST_PART);
}

/** Null for a conversion with no guard, which is just s ; t. */
export function closureOf(c: u32): usize {
  return detailOf(c);
}

// Until a guard has its closure, its detail is [ the closure's place among the cast's keys | 1 ].

export function awaitsClosure(detail: u32): bool {
  return (detail & 1) !== 0;
}

export function placeOfClosure(detail: u32): u32 {
  return detail >> 1;
}

function recordOf(c: u32): usize {
  return nodeGround(nodeOf(c));
}

export function guardInputKind(c: u32): u32 {
  return load<u32>(recordOf(c), GUARD_INPUT);
}

export function guardOutputKind(c: u32): u32 {
  return load<u32>(recordOf(c), GUARD_OUTPUT);
}

export function guardText(c: u32): usize {
  return load<usize>(recordOf(c), GUARD_TEXT);
}

/** 0, or for a conversion that can cancel, [ its datatype's number + 1 | leaves : 1 ]. */
export function familyOf(c: u32): u32 {
  return isConversion(c) && closureOf(c) !== 0 ? load<u32>(recordOf(c), GUARD_FAMILY) : 0;
}
