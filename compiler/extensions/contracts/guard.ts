/**
 * Guards: the functions that enforce contracts. A `test` gives a Bool, and `enter` and `leave` convert a value, and
 * may blame it themselves. A cast that has any is a `keyed` term, whose keys are those functions.
 */

import type { Label } from "../../ir/calculi/label.js";
import type { Contract, Type } from "../../ir/types/type.js";
import type { Role } from "./types-casts.js";

export interface Guard {
  /** Two guards with one id are the same function. */
  readonly id: string;
  readonly role: Role;
  readonly contract: Contract;
  /** Which key of its cast it is. */
  readonly slot: number;
  /** The function itself, once an evaluator has reached the cast. */
  readonly value?: unknown;
}

/** Gives a cast's guard for one of the contracts in its types. */
export type Guards = (type: Type, role: Role, label: Label) => Guard;

/** Whether leaving by the second undoes entering by the first. */
export function cancels(first: Guard, second: Guard): boolean {
  const { cancels: data } = first.contract;
  return first.role === "enter" && second.role === "leave" && data !== undefined && data === second.contract.cancels;
}
