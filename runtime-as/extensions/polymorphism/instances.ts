/** The code of a generalised value. */
import { coerce } from "../../casts/apply";
import { compose } from "../../coercions/compose";
import { bodyWithKeys } from "../extended/substitute";
import { generalisedValue } from "./quantifiers";

/** (V⟨gen X. u⟩) K ⟶ V⟨u[X := K]⟩, once the keys have been given. */
export function enterGeneralised(closure: usize, pending: u32): u64 {
  return coerce(compose(bodyWithKeys(closure), pending), generalisedValue(closure));
}
