/** What `is?` and a pattern ask of a Dyn. */
import { hidesItsKind } from "./extension-parts.js";
import { showType } from "./show.js";
import { sameShape, type Type } from "./type.js";

export interface KindTest {
  readonly ground: Type;
  /** Whether a function or a tuple of any size will do. */
  readonly anySize: boolean;
}

/** @param type that of a value with no tag */
export function passes({ ground, anySize }: KindTest, type: Type): boolean {
  if (hidesItsKind(type)) return false;
  return anySize ? type.kind === ground.kind : sameShape(type, ground);
}

export function showKindTest({ ground, anySize }: KindTest): string {
  return anySize ? ground.kind : showType(ground);
}
