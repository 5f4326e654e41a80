import { digest, makeRandom, measure } from "../common.mjs";

const random = makeRandom(11);
let labels = 0;

function freeVariables(term) {
  if (term.kind === "var") return [term.binder];
  if (term.kind === "lam") return term.free;
  return [...new Set([...freeVariables(term.operator), ...freeVariables(term.operand)])];
}

function abstract(scope, makeBody) {
  const label = ++labels;
  const body = makeBody([label, ...scope]);
  return { kind: "lam", label, free: freeVariables(body).filter((x) => x !== label), body, closures: new Map() };
}

const application = (operator, operand) => ({ kind: "app", label: ++labels, operator, operand });
const randomLambda = (depth, scope) => abstract(scope, (inner) => randomTerm(depth, inner));

function randomTerm(depth, scope) {
  if (depth === 0) return { kind: "var", binder: scope[random(scope.length)] };
  if (random(3) === 0) return randomLambda(depth - 1, scope);
  return application(randomTerm(depth - 1, scope), randomTerm(depth - 1, scope));
}

function randomProgram(definitions, scope) {
  if (definitions === 0) return randomTerm(3, scope);
  const rest = abstract(scope, (inner) => randomProgram(definitions - 1, inner));
  return application(rest, randomLambda(2, scope));
}

/** Closures are interned, so that a Set can hold them. */
function closure(lambda, context) {
  if (!lambda.closures.has(context)) lambda.closures.set(context, { lambda, context });
  return lambda.closures.get(context);
}

function analyse(program) {
  const store = new Map();
  const reached = new Set();
  let changed = true;

  function lookup(variable, context) {
    if (!store.has(variable)) store.set(variable, new Map());
    const contexts = store.get(variable);
    if (!contexts.has(context)) contexts.set(context, new Set());
    return contexts.get(context);
  }

  function join(variable, context, values) {
    const known = lookup(variable, context);
    const before = known.size;
    for (const value of values) known.add(value);
    if (known.size > before) changed = true;
  }

  function evaluate(term, context) {
    if (term.kind === "var") return lookup(term.binder, context);
    if (term.kind === "lam") return new Set([closure(term, context)]);
    const callees = evaluate(term.operator, context);
    const operands = evaluate(term.operand, context);
    const results = new Set();
    if (operands.size === 0) return results;
    for (const { lambda, context: home } of callees) {
      join(lambda.label, term.label, operands);
      for (const x of lambda.free) join(x, term.label, lookup(x, home));
      reached.add(closure(lambda, term.label));
      for (const result of lookup(-lambda.label, term.label)) results.add(result);
    }
    return results;
  }

  while (changed) {
    changed = false;
    evaluate(program, 0);
    for (const { lambda, context } of reached) join(-lambda.label, context, evaluate(lambda.body, context));
  }
  return [...store.values()].flatMap((contexts) => [...contexts.values()]);
}

measure((programs) => {
  let sum = 0;
  for (let i = 0; i < programs; i++) {
    let flows = 0;
    for (const values of analyse(randomProgram(12, []))) flows += new Set([...values].map((c) => c.lambda)).size;
    sum = digest(sum, flows);
  }
  return sum;
});
