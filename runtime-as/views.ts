/**
 * What the printer sees of a value in the extended runtime. A view is the coercion that a read would put on the value.
 * It is never applied, but it says what is sealed. A polymorphic value is seen as its instance at Dyn.
 */
import { applyProjection, hasPrefix, innerKind, passesProjection } from "./chains";
import { detailOf, formOf, groundOf, IDENTITY, innerOf, isForm, isSeal, labelOf, lastPartOf, partOf } from "./coercion";
import { compose } from "./compose";
import { contentOf, groundOf as groundOfDyn } from "./dyn";
import { isTest, restOf } from "./guards";
import {
  FORM_GENERALISED,
  FORM_POLYMORPHIC,
  GENERALISED_VALUE,
  KIND_DYN,
  KIND_MASK,
  KIND_POINTER,
  MOST_PRINTED_INSTANCES,
  NODE_GENERALISE,
  NODE_INSTANTIATE,
  NODE_PROJECT,
  NODE_STRUCTURE,
  PROXY_COERCION,
  SHAPE_KEYS,
  SHAPE_RESULT,
} from "./layout";
import { formOf as formOfObject, shapeOf, withoutProxy } from "./objects";
import { resumePrinting, suspendPrinting } from "./print-path";
import { instantiateAtDyn } from "./program";
import { restoreCoercion, saveCoercion } from "./reclaim";
import { giveKey, withKeys } from "./substitute";

export let seenWord: u64 = 0;
export let seenKind: u32 = 0;
export let seenView: u32 = IDENTITY;
/** How many polymorphic values it is inside. */
export let seenDepth: u32 = 0;

/** Follows the view up to its g, or to an instantiation. Gives false if it seals the value on the way. */
function followView(): bool {
  while (isTest(seenView)) seenView = restOf(seenView);
  for (; isForm(seenView, NODE_PROJECT) && passesProjection(seenView, seenWord); seenView = innerOf(seenView)) {
    seenWord = applyProjection(seenView, seenWord);
    seenKind = innerKind(seenView);
  }
  if (isForm(seenView, NODE_INSTANTIATE)) return true;
  if (hasPrefix(seenView)) seenView = IDENTITY;
  for (; seenView !== IDENTITY && formOf(seenView) !== NODE_STRUCTURE; seenView = innerOf(seenView)) {
    if (formOf(seenView) === NODE_GENERALISE) {
      seenView = partOf(seenView, 2);
      return followView();
    }
    if (isSeal(groundOf(seenView))) return false;
  }
  return true;
}

/** V⟨gen X. t⟩ is seen as V⟨t[X := ⋆]⟩. */
function enterGeneralised(closure: usize): void {
  const c = load<u32>(closure, PROXY_COERCION);
  for (let i: u32 = 0; i < groundOf(c); i++) giveKey(0);
  seenView = compose(withKeys(partOf(c, 1), labelOf(c)), seenView);
  seenWord = load<u64>(closure, GENERALISED_VALUE);
  seenKind = detailOf(c);
}

/** Runs the body of a `tlambda`, which may collect, and may print. */
function enterPolymorphic(closure: usize): void {
  const shape = shapeOf(closure);
  const depth = seenDepth;
  const length = suspendPrinting();
  saveCoercion(seenView);
  seenWord = instantiateAtDyn(closure, load<u32>(shape, SHAPE_KEYS));
  seenKind = load<u32>(shape, SHAPE_RESULT);
  seenView = restoreCoercion();
  seenDepth = depth + 1;
  resumePrinting(length);
}

/** Gives the text for a value that cannot be looked into. Otherwise it gives "", and sets the four variables above. */
export function see(word: u64, kind: u32, view: u32, depth: u32, runsProgram: bool): string {
  seenWord = word;
  seenKind = kind;
  seenView = view;
  seenDepth = depth;
  while (followView()) {
    if (seenKind === KIND_DYN) {
      seenKind = groundOfDyn(seenWord) & KIND_MASK;
      seenWord = contentOf(seenKind, seenWord);
    }
    if (seenKind < <u32>KIND_POINTER) return "";
    const proxy = <usize>seenWord;
    const object = withoutProxy(proxy);
    const form = formOfObject(object);
    if (form !== FORM_GENERALISED && form !== FORM_POLYMORPHIC) return "";
    // The coercion on the instance is the last part of an instantiation, and of a coercion between polymorphic types.
    if (seenView !== IDENTITY) seenView = lastPartOf(seenView);
    if (object !== proxy) seenView = compose(lastPartOf(load<u32>(proxy, PROXY_COERCION)), seenView);
    if (form === FORM_GENERALISED) enterGeneralised(object);
    else if (!runsProgram) return "#<polymorphic>";
    else if (seenDepth >= <u32>MOST_PRINTED_INSTANCES) return "...";
    else if (load<u32>(shapeOf(object), SHAPE_KEYS) > 0) enterPolymorphic(object);
    else return followView() ? "#<function>" : "#<sealed>";
  }
  return "#<sealed>";
}
