/**
 * What transient checks keep in order to give blame (Vitousek, Swords and Siek). A cast wraps nothing: it records its
 * labelled type in the history of the object. A check links its value to the object that the value came out of.
 */

import type { Label } from "../../ir/calculi/label.js";
import { DYN, type Type } from "../../ir/types/type.js";
import { Forest, type Regular } from "../../support/regular.js";
import { anchorFor, newer } from "../../support/shelves.js";

/** Its parts are a function's arguments and result, a holder's element, or the fields of each constructor in turn. */
export interface LabelledHead {
  readonly ground: Type;
  /** Given where the cast takes a Dyn to have this shape. `rank` is its place in the order in which casts are listed. */
  readonly claim?: { readonly label: Label; readonly rank: number };
}

export type Labelled = Regular<LabelledHead>;

export const labelledTypes = new Forest<LabelledHead>(
  ({ ground, claim }) => `${ground.id},${claim?.label.id},${claim?.rank}`,
  ({ ground, claim }) => newer(ground.anchor, anchorFor(claim?.label)),
);

/** The part of a cast that claims nothing. */
export const NO_CLAIM = labelledTypes.make({ ground: DYN });

/**
 * Two histories belong to no object: that of the function being entered, and that of the result being computed.
 *
 *   record V       adds a cast to V's history
 *   owe            adds a cast to the result's, since it is around a tail call
 *   call F         F is being entered, and the result is its `part`. With no operand, the callee has no history
 *   link V P       V is that part of P, or with no P of the function being entered
 *   suspect P      the check that is about to fail is on that part of P, or of the function being entered
 *   open           starts a new result, and gives a number for the one that was being computed
 *   close V N      V is the result, and the one numbered N goes on
 */
export type HistoryAction =
  | { readonly kind: "record" | "owe"; readonly cast: Labelled }
  | { readonly kind: "call" | "link" | "suspect"; readonly part: number }
  | { readonly kind: "open" | "close" };
