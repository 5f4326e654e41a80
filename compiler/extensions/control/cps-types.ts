/** The CPS transformation of types:   (A ... -> B #:answer α β)   →   (A ... -> ((B -> α) Mark -> β)) */

import { renumber } from "../../ir/types/binders.js";
import { Twins } from "../../ir/types/rewrite.js";
import { isQuantified, paramsOf, resultOf, type Type, type TypeHead, types } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import type { Layer } from "../../support/regular.js";
import { arityOf, type Captures } from "./captures.js";
import { answersOf, computationType } from "./types.js";

/** A type to transform, or one that the transformation has added, whose own top stays as it is. */
type Seed = readonly [type: Type, depth: number];

export class CpsTypes {
  readonly twins: Twins;
  private readonly known = new Map<Type, Type>();

  constructor(private readonly captures: Captures) {
    this.twins = new Twins((type) => this.isTransformed(type) || type.kind === "Answers", this.type);
  }

  isTransformed(type: Type): boolean {
    return type.kind === "Function" && this.captures.takesContinuation(arityOf(type));
  }

  readonly type = (root: Type): Type =>
    cached(this.known, root, () => {
      let hasQuantifiers = false;
      const expand = ([type, depth]: Seed): Layer<TypeHead, Seed> => {
        hasQuantifiers ||= isQuantified(type);
        const head = this.twins.head(type);
        // A computation's first part is a continuation, which is added too.
        if (depth > 0 || type.kind !== "Function")
          return { head, seeds: type.parts.map((part, i) => [part, i === 0 ? Math.max(0, depth - 1) : 0]) };
        const result: Seed = this.isTransformed(type)
          ? [computationType(resultOf(type), answersOf(type)), 2]
          : [resultOf(type), 0];
        return { head, seeds: [...paramsOf(type).map((param): Seed => [param, 0]), result] };
      };
      const type = types.unfold<Seed>([root, 0], ([each, depth]) => `${each.id},${depth}`, expand);
      return hasQuantifiers ? renumber(type) : type;
    });
}
