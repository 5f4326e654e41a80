/** The part of calling a function proxy that does not depend on its arity. */
import { detailOf } from "./coercion";
import { collectHolding, restore, save } from "./collector";
import { KIND_POINTER, PROXY_COERCION, SHAPE_COUNT } from "./layout";
import { fieldKind } from "./objects";

/**
 * Collects on entry to a proxy, whose casts never do, and gives the proxy's new address.
 * @param words the call's arguments, which are updated in place
 */
export function collectInProxy(proxy: usize, words: usize): usize {
  const params = <usize>detailOf(load<u32>(proxy, PROXY_COERCION));
  const count = load<u32>(params, SHAPE_COUNT);
  for (let i: u32 = 0; i < count; i++) save(load<u64>(words + 8 * i), fieldKind(params, i));
  const moved = collectHolding(proxy, KIND_POINTER, 0);
  for (let i = count; i-- > 0; ) store<u64>(words + 8 * i, restore(load<u64>(words + 8 * i), fieldKind(params, i)));
  return <usize>moved;
}
