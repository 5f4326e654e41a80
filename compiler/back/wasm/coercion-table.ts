/**
 * A program's coercions as run-time words. The runtime relies on the table holding each coercion once, so they pass
 * through a forest of their own: coercions that differ only in types that the runtime cannot see become one.
 */

import * as layout from "../../../runtime-as/layout.js";
import { type Canonical, injection, isIdentity, type TypedCanonical } from "../../ir/calculi/canonical.js";
import { typedPartsAtRunTime } from "../../ir/calculi/parts.js";
import { isStructure, keyOfTyped } from "../../ir/calculi/structure.js";
import { cached } from "../../support/collections.js";
import { holdsCoinductively } from "../../support/graph.js";
import { Forest, type Layer, type Regular } from "../../support/regular.js";
import { type CoreType, coreType, paramsOf } from "../core/types.js";
import type { Proxies } from "../lower/proxies.js";
import { isPointer } from "../lower/storage.js";
import type { NodeHead } from "./coercion-node.js";
import { ExtensionNodes } from "./extension-data.js";
import { sameChecks } from "./same-checks.js";
import type { Shapes } from "./shapes.js";
import { record, type Statics } from "./statics.js";

/** A node, or with form 0 a word that needs none, which is then its detail. */
type Node = Regular<NodeHead>;

export class CoercionTable {
  readonly extensions: ExtensionNodes;
  private readonly forest = new Forest<NodeHead>((h) => `${h.form},${h.ground},${h.label},${h.detail}`);
  private readonly offsets = new Map<Node, number>();
  private readonly idle = new Map<Canonical, boolean>();
  private end = layout.VECTOR_ELEMENTS;

  constructor(
    private readonly statics: Statics,
    private readonly shapes: Shapes,
    private readonly proxies: Proxies,
  ) {
    this.extensions = new ExtensionNodes(statics);
  }

  /** @param closures the address of each of its guards that is static data */
  word(coercion: TypedCanonical, closures: readonly (number | undefined)[] = []): number {
    const root = this.forest.unfold<TypedCanonical | undefined>(
      coercion,
      (seed) => seed && keyOfTyped(seed),
      (seed) => this.expand(seed, closures),
    );
    const pending = [root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node.form === 0 || this.offsets.has(node)) continue;
      this.offsets.set(node, this.end);
      this.end += layout.NODE_PARTS + 4 * node.parts.length;
      for (const part of node.parts) pending.push(part);
    }
    return this.wordOf(root);
  }

  /** Writes the table. It looks like a vector that is full, so the runtime moves it before adding to it. */
  write(): { readonly address: number; readonly end: number } {
    const checks = sameChecks([...this.offsets.keys()]);
    const nodes = [...this.offsets.keys()].flatMap((node) => {
      const head = record(layout.NODE_PARTS, [
        [layout.NODE_FORM, node.form],
        [layout.NODE_GROUND, node.ground],
        [layout.NODE_LABEL, node.label],
        [layout.NODE_DETAIL, node.detail],
        [layout.NODE_COUNT, node.parts.length],
        [layout.NODE_CHECK, this.wordOf(checks.get(node) ?? node)],
      ]);
      return head.concat(node.parts.map((part) => this.wordOf(part)));
    });
    const header = record(layout.VECTOR_ELEMENTS, [[layout.VECTOR_LENGTH, nodes.length]]);
    return { address: this.statics.append(header.concat(nodes)), end: this.end };
  }

  private wordOf(node: Node): number {
    return this.offsets.get(node) ?? node.detail;
  }

  private immediate(word: number): Node {
    return this.forest.make({ form: 0, ground: 0, label: 0, detail: word });
  }

  /** No seed stands for the identity. */
  private expand(
    seed: TypedCanonical | undefined,
    closures: readonly (number | undefined)[],
  ): Node | Layer<NodeHead, TypedCanonical | undefined> {
    if (!seed || this.doesNothing(seed)) return this.immediate(0);
    const { coercion: s, to } = seed;
    const seeds = typedPartsAtRunTime(seed);
    if (s.kind === "fail") {
      const ground = this.statics.ground(s.ground) | (this.statics.sealer(s.sealer) << layout.GROUND_SEALER_SHIFT);
      const label = this.statics.label(s.label);
      const detail = this.statics.ground(s.expected);
      return { head: { form: layout.NODE_FAIL, ground, label, detail }, seeds: [seeds.at(0)] };
    }
    const special = this.extensions.head(seed, closures);
    if (special) return { head: special, seeds };
    if (s.kind === "drop") return { head: { form: layout.NODE_DROP, ground: 0, label: 0, detail: 0 }, seeds };
    if (s.kind === "inject" || s.kind === "project") {
      const ground = this.statics.ground(s.ground);
      const projects = s.kind === "project";
      const label = projects ? this.statics.label(s.label) : this.statics.sealer(s.sealer);
      const [rest] = s.parts;
      if (s.ground.variable || isPointer(coreType(s.ground)) || !(rest.kind === "id" || rest === injection(s.ground))) {
        const form = projects ? layout.NODE_PROJECT : layout.NODE_INJECT;
        return { head: { form, ground, label, detail: this.extensions.detailOfGround(s.ground) }, seeds };
      }
      const injects = !projects || rest.kind === "inject";
      const flags = (projects ? layout.COERCION_PROJECTS : 0) | (injects ? layout.COERCION_INJECTS : 0);
      const fields = (label << layout.COERCION_LABEL_SHIFT) | (ground << layout.COERCION_KIND_SHIFT);
      return this.immediate(fields | flags | layout.COERCION_IMMEDIATE);
    }
    return {
      head: {
        form: layout.NODE_STRUCTURE,
        ground: this.statics.ground(to),
        label: 0,
        detail: this.detailFor(coreType(to)),
      },
      seeds,
    };
  }

  private detailFor(to: CoreType): number {
    if (to.kind === "Tuple") return this.shapes.of(to).address;
    if (!to.data) return to.kind === "Function" ? this.shapes.environment(paramsOf(to)).address : 0;
    let fields = 0;
    const entries = to.data.constructors.flatMap((ctor) => {
      const entry = record(layout.CASE_SIZE, [
        [layout.CASE_SHAPE, this.shapes.record(to, ctor).address],
        [layout.CASE_FIRST_PART, fields],
        [layout.CASE_PROXY_SHAPE, this.proxies.outer.has(to) ? this.shapes.proxy(ctor) : 0],
      ]);
      fields += ctor.fields.length;
      return entry;
    });
    return this.statics.constant(entries);
  }

  /** Besides the identity, a coercion on type arguments that no field mentions. */
  private doesNothing(root: TypedCanonical): boolean {
    const premises = (typed: TypedCanonical): TypedCanonical[] | false =>
      isIdentity(typed.coercion) ? [] : isStructure(typed.coercion) && typedPartsAtRunTime(typed);
    return cached(this.idle, root.coercion, () => holdsCoinductively(root, keyOfTyped, premises));
  }
}
