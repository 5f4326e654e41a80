/**
 * The coercion table holds the closures of guards, but keeps alive only those of coercions that can be reached.
 * This is part of the collector, and stores into the table directly.
 */
import { IDENTITY, nodeForm, nodeLink, nodeOf, nodePart, nodePartCount } from "../../coercions/coercion";
import { copiedObjectAfter, copyEnd, copyStart, keepAlive } from "../../collector/copy";
import { NODE_DETAIL, NODE_FORM, NODE_LINK, WORD_SIZE } from "../../layout";
import { rootBase, rootTop } from "../../memory/roots";
import { coercionSlotOf, holdsCoercion, isAdded, NODE_MARKED } from "../extended/reclaim";
import { isGuardForm } from "./guards";

/** Whether any node has had a closure that is on the heap. */
let hasGuards = false;
/** The marked nodes whose parts have not been looked at, chained by their links. */
let marked: u32 = IDENTITY;

/** Gives the detail for a guard with this closure. */
export function noteGuard(closure: usize): u32 {
  hasGuards = true;
  return <u32>closure;
}

function mark(c: u32): void {
  if (!isAdded(c)) return;
  const node = nodeOf(c);
  if (nodeForm(node) & NODE_MARKED) return;
  store<u32>(node, nodeForm(node) | NODE_MARKED, NODE_FORM);
  store<u32>(node, marked, NODE_LINK);
  marked = c;
}

function traceMarked(): void {
  while (marked !== IDENTITY) {
    const node = nodeOf(marked);
    marked = nodeLink(node);
    for (let i: u32 = 0; i < nodePartCount(node); i++) mark(nodePart(node, i));
    if (isGuardForm(nodeForm(node) & ~NODE_MARKED)) keepAlive(node + NODE_DETAIL);
  }
}

/** Copies the closures of the coercions that can be reached, which may reach more coercions in their turn. */
export function traceGuards(): void {
  if (!hasGuards) return;
  for (let root = rootBase; root < rootTop; root += WORD_SIZE) {
    if (holdsCoercion(root)) mark(load<u32>(root));
  }
  traceMarked();
  for (let object = copyStart; object < copyEnd; object = copiedObjectAfter(object)) {
    const slot = coercionSlotOf(object);
    if (slot === 0) continue;
    mark(load<u32>(slot));
    traceMarked();
  }
}
