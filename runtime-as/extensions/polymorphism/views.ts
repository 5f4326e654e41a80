/**
 * What the printer sees of a value. A view is the coercion that a read would put on the value. It is never applied, but
 * it says what is sealed. A polymorphic value is seen as its instance at Dyn.
 *
 * For each object that the printer has open, the scratch stack VIEWS has a record:
 *
 *   [ the g that the object is seen through | how many polymorphic values it is inside ]
 */
import {
  detailOf,
  formIfNode,
  formOf,
  groundOf,
  IDENTITY,
  innerOf,
  isEager,
  lastPartOf,
  nodeOf,
  partOf,
  READ_PART,
} from "../../coercions/coercion";
import { compose } from "../../coercions/compose";
import { hasPrefix, innerKind } from "../../coercions/ends";
import { partForField } from "../../coercions/fields";
import {
  FORM_BOX,
  FORM_GENERALISED,
  FORM_POLYMORPHIC,
  FORM_SEALED,
  FORM_VECTOR,
  KIND_DYN,
  MOST_PRINTED_INSTANCES,
  NODE_GENERALISE,
  NODE_INSTANTIATE,
  NODE_PROJECT,
  NODE_STRUCTURE,
  SHAPE_KEYS,
  SHAPE_RESULT,
} from "../../layout";
import { isPointer } from "../../memory/kinds";
import { popRoot, pushRoot } from "../../memory/roots";
import { popRecord, pushRecord, topRecord, truncate, VIEWS } from "../../memory/scratch";
import { FOR_MESSAGE, FOR_OUTPUT } from "../../print/purpose";
import {
  beginPrinting,
  closeObject,
  endPrinting,
  hasOpenObjects,
  innermostOpen,
  OPEN_INDEX,
  OPEN_OBJECT,
  openObject,
} from "../../print/trail";
import { contentOf, groundOfDyn, kindOfDyn } from "../../values/dyn";
import { coercionOfProxy, formOfObject, shapeOf, withoutProxy } from "../../values/objects";
import { restoreCoercion, restorePointer, saveCoercion, savePointer } from "../../values/saving";
import { isTest, restOf } from "../contracts/guards";
import { instantiateAtDyn } from "../extended/program";
import { bodyWithKeys, giveKey } from "../extended/substitute";
import { GENERALISED_AT_DYN, generalisedValue, keyCountOf } from "./quantifiers";
import { DYN_KEY, hasSealOf, isSeal, unseal } from "./seals";

const VIEW_COERCION = 0;
const VIEW_DEPTH = 4;
const VIEW_SIZE = 8;

// The value that is being looked at.
export let seenWord: u64 = 0;
export let seenKind: u32 = 0;
let seenView: u32 = IDENTITY;
let seenDepth: u32 = 0;

/** The next value to be seen is a whole one. */
export function beginViews(): void {
  truncate(VIEWS, 0);
  seenView = IDENTITY;
  seenDepth = 0;
}

/** The next value to be seen is this field or element of the innermost open object. */
export function viewField(object: usize, index: u32): void {
  const record = topRecord(VIEWS, VIEW_SIZE);
  const g = load<u32>(record, VIEW_COERCION);
  if (g === IDENTITY) seenView = IDENTITY;
  else seenView = isEager(groundOf(g)) ? partForField(nodeOf(g), object, index) : partOf(g, READ_PART);
  seenDepth = load<u32>(record, VIEW_DEPTH);
}

function pushView(g: u32, depth: u32): void {
  const record = pushRecord(VIEWS, VIEW_SIZE);
  store<u32>(record, g, VIEW_COERCION);
  store<u32>(record, depth, VIEW_DEPTH);
}

/** The printer is opening the object that has just been seen, which may be behind a proxy. */
export function openView(object: usize, purpose: u32): void {
  const form = formOfObject(withoutProxy(object));
  const isSeenAsStored = purpose === FOR_MESSAGE && (form === FORM_BOX || form === FORM_VECTOR);
  pushView(isSeenAsStored ? IDENTITY : seenView, seenDepth);
  if (!isSeenAsStored) addToView(object);
}

/** If this is a proxy, the innermost open object is its target, and is seen through its coercion too. */
export function addToView(object: usize): void {
  if (withoutProxy(object) === object) return;
  const g = compose(coercionOfProxy(object), load<u32>(topRecord(VIEWS, VIEW_SIZE), VIEW_COERCION));
  store<u32>(topRecord(VIEWS, VIEW_SIZE), g, VIEW_COERCION);
}

export function closeView(): void {
  popRecord(VIEWS, VIEW_SIZE);
}

/** Moves the open objects and their views to the root stack, so that the program can run, and gives their number. */
function suspendPrinting(): u32 {
  let count: u32 = 0;
  for (; hasOpenObjects(); count++) {
    const open = innermostOpen();
    const record = popRecord(VIEWS, VIEW_SIZE);
    savePointer(load<usize>(open, OPEN_OBJECT));
    pushRoot(load<u32>(open, OPEN_INDEX));
    saveCoercion(load<u32>(record, VIEW_COERCION));
    pushRoot(load<u32>(record, VIEW_DEPTH));
    closeObject();
  }
  endPrinting();
  return count;
}

function resumePrinting(count: u32): void {
  beginPrinting();
  for (let i: u32 = 0; i < count; i++) {
    const depth = <u32>popRoot();
    pushView(restoreCoercion(IDENTITY), depth);
    const index = <u32>popRoot();
    openObject(restorePointer(), index);
  }
}

/** Follows the view's projections for as long as the value passes them. */
function seeThroughProjections(): void {
  for (; formIfNode(seenView) === NODE_PROJECT; seenView = innerOf(seenView)) {
    const ground = groundOf(seenView);
    const passes = isSeal(ground) ? hasSealOf(seenView, seenWord) : groundOfDyn(seenWord) === ground;
    if (!passes) return;
    seenWord = isSeal(ground) ? unseal(seenWord) : contentOf(ground, seenWord);
    seenKind = innerKind(seenView);
  }
}

/** Follows the view up to its g, or to an instantiation. Gives false if it seals the value on the way. */
function followView(): bool {
  while (isTest(seenView)) seenView = restOf(seenView);
  seeThroughProjections();
  if (formIfNode(seenView) === NODE_INSTANTIATE) return true;
  if (hasPrefix(seenView)) seenView = IDENTITY;
  for (; seenView !== IDENTITY && formOf(seenView) !== NODE_STRUCTURE; seenView = innerOf(seenView)) {
    if (formOf(seenView) === NODE_GENERALISE) {
      seenView = partOf(seenView, GENERALISED_AT_DYN);
      return followView();
    }
    if (isSeal(groundOf(seenView))) return false;
  }
  return true;
}

/** V⟨gen X. u⟩ is seen as V⟨u[X := ⋆]⟩. */
function seeIntoGeneralised(closure: usize): void {
  const c = coercionOfProxy(closure);
  for (let i: u32 = 0; i < keyCountOf(c); i++) giveKey(DYN_KEY);
  seenView = compose(bodyWithKeys(closure), seenView);
  seenWord = generalisedValue(closure);
  seenKind = detailOf(c);
}

/** Runs the body of a `tlambda`, which may collect, and may print. */
function seeIntoPolymorphic(closure: usize): void {
  const shape = shapeOf(closure);
  const depth = seenDepth;
  const suspended = suspendPrinting();
  saveCoercion(seenView);
  seenWord = instantiateAtDyn(closure, load<u32>(shape, SHAPE_KEYS));
  seenKind = load<u32>(shape, SHAPE_RESULT);
  seenView = restoreCoercion(seenView);
  seenDepth = depth + 1;
  resumePrinting(suspended);
}

/**
 * Gives the text that stands in for a value that cannot be looked into. Otherwise it gives "", and leaves what is to be
 * printed in `seenWord` and `seenKind`, which is not that of Dyn.
 */
export function see(word: u64, kind: u32, purpose: u32): string {
  seenWord = word;
  seenKind = kind;
  while (followView()) {
    if (seenKind === KIND_DYN) {
      seenKind = kindOfDyn(seenWord);
      seenWord = contentOf(seenKind, seenWord);
    }
    if (!isPointer(seenKind)) return "";
    const proxy = <usize>seenWord;
    const object = withoutProxy(proxy);
    const form = formOfObject(object);
    if (form === FORM_SEALED) break;
    if (form !== FORM_GENERALISED && form !== FORM_POLYMORPHIC) return "";
    // The coercion on the instance is the last part of an instantiation, and of a coercion between polymorphic types.
    if (seenView !== IDENTITY) seenView = lastPartOf(seenView);
    if (object !== proxy) seenView = compose(lastPartOf(coercionOfProxy(proxy)), seenView);
    if (form === FORM_GENERALISED) seeIntoGeneralised(object);
    else if (purpose !== FOR_OUTPUT) return "#<polymorphic>";
    else if (seenDepth >= <u32>MOST_PRINTED_INSTANCES) return "...";
    else if (load<u32>(shapeOf(object), SHAPE_KEYS) > 0) seeIntoPolymorphic(object);
    else return followView() ? "#<function>" : "#<sealed>";
  }
  return "#<sealed>";
}
