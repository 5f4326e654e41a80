/** What a cast does about the contracts at its two ends. */
import type { Premises, Subtyping } from "../../ir/types/relations.js";
import type { Type } from "../../ir/types/type.js";
import { layersOf } from "./types.js";

export type Role = "test" | "enter" | "leave";

/** The first thing that a cast does about its contracts, and the ends of what is left of it. */
export interface ContractStep {
  readonly from: Type;
  readonly to: Type;
  /** Missing if a contract is just forgotten. Leaving comes before the rest of the cast, and the others after it. */
  readonly action?: { readonly role: Role; readonly type: Type };
}

/** It depends on nothing but the types as they were written. */
export function contractStep(from: Type, to: Type): ContractStep | undefined {
  if (from === to) return undefined;
  if (to.kind === "Tested" && !layersOf(from).includes(to))
    return { from, to: to.parts[0], action: { role: "test", type: to } };
  if (from.kind === "Tested") return { from: from.parts[0], to };
  if (to.contract?.isAny && from.contract && from.parts[1] === to.parts[1]) return { from: to, to };
  if (from.contract)
    return { from: from.parts[0], to, action: from.contract.leaves ? { role: "leave", type: from } : undefined };
  return to.contract ? { from, to: to.parts[0], action: { role: "enter", type: to } } : undefined;
}

function mayBlame({ action }: ContractStep, relation: Subtyping): boolean {
  if (!action) return false;
  if (!action.type.contract?.isCovariant) return true;
  return action.role !== "leave" && relation !== "negative";
}

/** What A <: B rests on, if either has a contract at its head. */
export function contractSubtyping(a: Type, b: Type, relation: Subtyping): Premises | undefined {
  const step = contractStep(a, b);
  if (!step) return undefined;
  return mayBlame(step, relation) ? false : [[step.from, step.to]];
}
