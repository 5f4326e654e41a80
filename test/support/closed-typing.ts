/** A type checker for the closed form. Code may use only its parameters, its own closure and that closure's captures. */

import assert from "node:assert/strict";
import { coercionHasType, isSpan } from "../../compiler/back/core/check.js";
import { isCoreType } from "../../compiler/back/core/types.js";
import { chainOf, variablesOfStatement } from "../../compiler/back/lower/closed.js";
import { groundCode } from "../../compiler/back/lower/storage.js";
import { isWellTypedField, isWellTypedOperation } from "../../compiler/ir/calculi/well-typed.js";
import { BOOL, DYN, functionType, INT, resultOf, UNIT } from "../../compiler/ir/types/type.js";

const typesOf = (items) => items.map(({ type }) => type);
const sameTypes = (a, b) => a.length === b.length && a.every(({ type }, i) => type === b[i].type);

/** The operations that do what the program asked for, and so have a place in it. */
const PLACED = new Set(["call", "operate", "field", "inject", "project", "fail", "coerce"]);

export function assertClosedWellTyped({ bodies, globals, main }) {
  const knownGlobals = new Set(globals);

  /** Packing: the environment has the types that the code expects, and the package hides them. */
  function pack(code, captures, type) {
    assert(bodies.has(code) && code.isEntry, "a closure must point to an entry");
    assert(sameTypes(captures, code.captures), "the environment must fit the code");
    assert(type === code.self.type && type === functionType(typesOf(code.params), code.result), "ill-typed closure");
  }

  /** A scope maps a variable to the environment that it is known to have, if it is a closure that is known. */
  function atom(a, scope) {
    if (a.kind === "static") pack(a.code, [], a.type);
    if (a.kind === "local")
      assert(scope.has(a.variable) && a.type === a.variable.type, `${a.variable.name} is not in scope`);
    return a.type;
  }

  function call({ code, closure, args, span }, scope) {
    assert(isSpan(span), "a call has no span");
    const argTypes = args.map((arg) => atom(arg, scope));
    if (!code) {
      assert(atom(closure, scope) === functionType(argTypes, resultOf(closure.type)), "ill-typed call of a closure");
      return resultOf(closure.type);
    }
    assert(bodies.has(code) && !code.isEntry && sameTypes(args, code.params), "ill-typed direct call");
    assert((closure && atom(closure, scope)) === code.self?.type, "a direct call must pass the code's own closure");
    const environment = closure && scope.get(closure.variable);
    assert(!environment || sameTypes(environment, code.captures), "a direct call passes another environment");
    return code.result;
  }

  function operation(op, type, scope) {
    const subject = op.subject && atom(op.subject, scope);
    if (PLACED.has(op.kind)) assert(isSpan(op.span), "an operation has no span");
    if (op.global) assert(knownGlobals.has(op.global), "unknown global");
    switch (op.kind) {
      case "call":
        return call(op, scope) === type;
      case "atom":
        return subject === type;
      case "operate":
        return isWellTypedOperation(
          op,
          op.args.map((arg) => atom(arg, scope)),
          type,
        );
      case "field":
        return isWellTypedField(subject, op, type);
      case "inject":
        return subject !== DYN && type === DYN;
      case "project":
        return subject === DYN && type !== DYN;
      case "fail":
        return groundCode(subject) !== groundCode(op.expected);
      case "poll":
        return type === UNIT;
      case "coerce":
        for (const key of op.keys ?? []) atom(key, scope);
        return coercionHasType(op.coercion, subject, type);
      case "global":
        return op.global.type === type;
      case "setGlobal":
        return op.global.type === subject && type === UNIT;
      case "assign":
        return scope.has(op.target) && op.target.type === subject && type === UNIT;
      case "stow":
        return op.args.map((arg) => atom(arg, scope))[0].kind === "Vect" && type === UNIT;
      case "fetch":
        return subject.kind === "Vect";
      case "release":
        return type === UNIT;
    }
  }

  /** Leaves the scope as it was. Copying it for each branch would be quadratic. */
  function body(closed, scope, context) {
    statementsAndExit(closed, scope, context);
    for (const variable of closed.statements.flatMap(variablesOfStatement)) scope.delete(variable);
    if (closed.exit.kind === "loop") for (const param of closed.exit.loop.params) scope.delete(param);
  }

  function statementsAndExit({ statements, exit }, scope, context) {
    for (const statement of statements) {
      if (statement.kind === "closures") {
        for (const { variable, code } of statement.closures) scope.set(variable, code.captures);
        for (const { variable, code, captures } of statement.closures) {
          for (const captured of captures) atom(captured, scope);
          pack(code, captures, variable.type);
        }
        continue;
      }
      const { variable } = statement;
      assert(isCoreType(variable.type), "a variable has no layout");
      if (statement.kind === "join") body(statement.body, scope, { type: variable.type, loops: [], returns: false });
      else assert(operation(statement.operation, variable.type, scope), `ill-typed ${statement.operation.kind}`);
      scope.set(variable, undefined);
    }
    for (const arg of exit.args ?? []) atom(arg, scope);
    if (exit.loop) assert(sameTypes(exit.args, exit.loop.params), "ill-typed loop arguments");
    switch (exit.kind) {
      case "value":
        return assert(atom(exit.value, scope) === context.type, "ill-typed value");
      case "tailCall": {
        const result = call(exit.call, scope);
        assert(context.returns, "a tail call inside a join");
        const chain = chainOf(exit.pending, result);
        for (const { coercion, from, to, span, keys = [] } of chain) {
          assert(isSpan(span), "a pending cast has no span");
          for (const key of keys) atom(key, scope);
          assert(coercionHasType(coercion, from, to), "ill-typed pending coercion");
        }
        return assert((chain.at(-1)?.to ?? result) === context.type, "ill-typed tail call");
      }
      case "if":
      case "switch":
        assert(
          exit.kind === "if" ? atom(exit.test, scope) === BOOL : atom(exit.subject, scope) === INT,
          "ill-typed test",
        );
        for (const branch of exit.kind === "if"
          ? [exit.yes, exit.no]
          : [...exit.cases.map((c) => c.body), exit.otherwise])
          body(branch, scope, context);
        return;
      case "loop":
        for (const param of exit.loop.params) scope.set(param, undefined);
        return body(exit.body, scope, { ...context, loops: [...context.loops, exit.loop] });
      case "continue":
        return assert(context.loops.includes(exit.loop), "a continue outside its loop");
    }
  }

  for (const step of main) assert(bodies.has(step) && step.params.length === 0 && !step.self);
  for (const [code, root] of bodies) {
    const scope = new Map([...code.params, ...code.captures].map((variable) => [variable, undefined]));
    if (code.self) scope.set(code.self, code.captures);
    body(root, scope, { type: code.result, loops: [], returns: true });
  }
}
