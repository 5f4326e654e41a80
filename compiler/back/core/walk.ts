/**
 * Walks over the core. A core term is also a term of λS, so these are the walks of ir/calculi/walk.ts. Those only hand
 * back or replace the parts of the term that they are given, and never make a form, which is why the core stays core.
 */
import type { Canonical } from "../../ir/calculi/canonical.js";
import * as calculus from "../../ir/calculi/walk.js";
import type { CoreFunction, CoreProgram, CoreStep, CoreTerm, CoreVariable } from "./term.js";

/** It must take a lambda to a lambda, and keep the type of each term. */
type Rewrite = (term: CoreTerm) => CoreTerm;

/** The terms directly inside a term, in the order in which they are written. */
export const childrenOf = calculus.childrenOf<Canonical> as (term: CoreTerm) => readonly CoreTerm[];

/** The children that give a term's value with nothing left to do, or none if it does the last work itself. */
export const tailsOf = calculus.tailsOf<Canonical> as (term: CoreTerm) => readonly CoreTerm[];

/** The same, looking through a cast. */
export const tailsUnderCasts = calculus.tailsUnderCasts<Canonical> as (term: CoreTerm) => readonly CoreTerm[];

/** The variables that a term itself binds. */
export const bindersOf = calculus.bindersOf<Canonical> as (term: CoreTerm) => readonly CoreVariable[];

export const termsOfStep = calculus.termsOfStep<Canonical> as (step: CoreStep) => CoreTerm[];

export const variablesOfStep = calculus.variablesOfStep<Canonical> as (step: CoreStep) => CoreVariable[];

export const mapChildren = calculus.mapChildren<Canonical> as (term: CoreTerm, map: Rewrite) => CoreTerm;

export const mapStep = calculus.mapStep<Canonical, Canonical> as (step: CoreStep, map: Rewrite) => CoreStep;

const forEachWithin = calculus.forEachTerm<Canonical> as (root: CoreTerm, visit: (term: CoreTerm) => void) => void;

/** Visits all the terms of a program, outermost first. */
export function forEachTerm(program: CoreProgram, visit: (term: CoreTerm) => void): void {
  for (const term of program.flatMap(termsOfStep)) forEachWithin(term, visit);
}

/** The functions that these steps themselves define. */
export function functionsOf(steps: readonly CoreStep[]): CoreFunction[] {
  return steps.flatMap((step) => (step.kind === "functions" ? step.functions : []));
}
