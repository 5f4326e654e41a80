/**
 * What compiled code calls to keep the history of each object. The paper links a checked object to its parent, and
 * follows the links on a failure. Here a link is followed as it is made: the object gets that part of each cast of its
 * parent. So no history keeps an object alive.
 */

import { arityOf } from "../../memory/kinds";
import { groundOfDyn, holdsPointer } from "../../values/dyn";
import { historyAtGround, historyOfPart, NO_HISTORY, union, withCast } from "./sets";
import { historyOf, setHistory } from "./weak";

/** That of the function being entered. */
export let calleeHistory: u32 = NO_HISTORY;
/** That of the result being computed, or of the value whose check is failing. */
export let resultHistory: u32 = NO_HISTORY;

function inherit(dyn: u64, more: u32): void {
  if (more === NO_HISTORY || !holdsPointer(dyn)) return;
  const old = inline.always(historyOf(dyn));
  const history = union(old, historyAtGround(more, groundOfDyn(dyn)));
  if (history !== old) setHistory(<usize>dyn, history);
}

export function recordCast(dyn: u64, labelled: usize): void {
  const old = inline.always(historyOf(dyn));
  const history = withCast(old, labelled);
  if (history !== old) setHistory(<usize>dyn, history);
}

export function oweCast(labelled: usize): void {
  resultHistory = withCast(resultHistory, labelled);
}

export function enterFunction(history: u32, result: u32): void {
  calleeHistory = history;
  resultHistory = union(resultHistory, historyOfPart(history, result));
}

export function link(dyn: u64, parent: u32, part: u32): void {
  inherit(dyn, historyOfPart(parent, part));
}

export function suspect(parent: u32, part: u32): void {
  resultHistory = historyOfPart(parent, part);
}

export function closeResult(dyn: u64): void {
  inherit(dyn, resultHistory);
}

/** Starts a call that the host makes, and gives the history of the result that was being computed. */
export function openFromHost(callee: u64): u32 {
  const outer = resultHistory;
  resultHistory = NO_HISTORY;
  enterFunction(historyOf(callee), arityOf(groundOfDyn(callee)));
  return outer;
}
