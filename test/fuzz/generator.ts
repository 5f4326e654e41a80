/** Well-typed programs that are rich in casts. true-types.ts says how they stay well typed. */

import { PRIMITIVES } from "../../compiler/ir/calculi/primitives.js";
import { LIST } from "../../compiler/ir/types/datatype.js";
import {
  BOOL,
  CHAR,
  elementOf,
  FLOAT,
  functionType,
  INT,
  isQuantified,
  paramsOf,
  resultOf,
  STRING,
  UNIT,
} from "../../compiler/ir/types/type.js";
import { reachable } from "../../compiler/support/graph.js";
import { DECLARATIONS } from "../support/types.js";
import { FromChoices } from "./choices.js";
import { CONTRACT_DECLARATIONS, throughCapture, withContracts } from "./contracts.js";
import { throughControl } from "./control.js";
import { coveringPatterns, patternFor } from "./patterns.js";
import {
  instantiations,
  packageValue,
  polymorphicDefinition,
  polymorphicValue,
  throughPolymorphism,
  unpacking,
  valueOfVariable,
} from "./polymorphism.js";
import { annotation, anyType, exactly, mutated, render, trueFields } from "./true-types.js";

const LITERALS = new Map([
  [INT, ["1", "0", "2", "-3", "7", "281474976710655", "281474976710656", "-281474976710657", "9223372036854775807"]],
  [FLOAT, ["0.5", "0.0", "-2.5", "1e300", "+nan.0", "-inf.0", "-0.0"]],
  [BOOL, ["#t", "#f"]],
  [CHAR, ["#\\a", "#\\λ", "#\\nul"]],
  [UNIT, ["()"]],
  [STRING, ['"a"', '""', '"12"', '"-2.5e1"', '"naïve λ😀"', '"q\\"\\n\\u{7f}"']],
]);

const OPERATORS = Object.entries(PRIMITIVES).filter(
  ([name]) => !/^(read-|timer-|print-float|int->char|substring|string-ref)/.test(name),
);
const PRINTERS = new Map([
  [INT, "print-int"],
  [BOOL, "print-bool"],
  [CHAR, "print-char"],
  [STRING, "display"],
]);

/** Untyped functions that a program uses at many types, so that a Dyn really does hold many kinds of value. */
const HELPERS = {
  same: "(define (same x) x)",
  call: "(define (call f x) (f x))",
  second: "(define (second a b) (tuple-proj (tuple a b) 1))",
  stash: "(define shelf : (Ref Dyn) (box (ann 0 Dyn)))\n(define (stash x) (box-set! shelf x) (unbox shelf))",
};

/** The ways to take a value apart, each as the type that it gives and a function that writes it. */
function eliminations(truth, typeArgument) {
  if (truth.kind === "All") return instantiations(truth, typeArgument);
  if (truth.kind === "Function")
    return [[resultOf(truth), (e, make) => `(${[e, ...paramsOf(truth).map((param) => make(param))].join(" ")})`]];
  if (truth.kind === "Tuple") return truth.parts.map((part, i) => [part, (e) => `(tuple-proj ${e} ${i})`]);
  if (truth.kind === "Ref") return [[elementOf(truth), (e) => `(unbox ${e})`]];
  return truth.kind === "Vect"
    ? [
        [elementOf(truth), (e) => `(vector-ref ${e} 0)`],
        [INT, (e) => `(vector-length ${e})`],
      ]
    : [];
}

function pathsTo(goal, truth, length) {
  const here = truth === goal ? [[]] : [];
  if (length === 0) return here;
  return here.concat(
    eliminations(truth, goal).flatMap(([next, write]) =>
      pathsTo(goal, next, length - 1).map((path) => [write, ...path]),
    ),
  );
}

/** Past so many expressions a program only gets leaves. Using a value makes more, so depth alone is no bound. */
const BUDGETS = [200, 80, 50, 30, 30, 20, 20, 12];

/** A scope is a list of { name, truth, inert }. An inert variable may be passed around but not called. */
class Generator {
  names = 0;
  expressions = 0;
  helpers = new Set();

  constructor(choices) {
    // Typed code of the core language that is often lied to is what makes a transient check fail.
    const isCredulous = choices.chance(15);
    const isPolymorphic = !isCredulous && choices.chance(52);
    // A strict program has no Dyn anywhere, and never looks at a value whose type is a variable.
    this.isStrict = isPolymorphic && choices.chance(20);
    choices.settings = {
      isPolymorphic,
      isStrict: this.isStrict,
      hasContracts: !this.isStrict && !isCredulous && choices.chance(40),
      hasControl: !this.isStrict && !isCredulous && choices.chance(35),
      binders: 0,
    };
    this.budget = choices.pick(BUDGETS);
    const pick = (options) => (this.isStrict ? 0 : choices.pick(options));
    this.looseness = pick(isCredulous ? [0, 10] : [30, 30, 50, 15, 70, 100, 0]);
    this.lying = pick(isCredulous ? [9, 14] : [0, 2, 5, 9, 14]);
    // Without the helpers, an optimiser can find out the type of everything.
    this.sharing = pick([0, 2, 4]);
  }

  exactly = exactly;

  /** A chance of something that brings in Dyn. */
  loosely(choices, percent) {
    return !this.isStrict && choices.chance(percent);
  }

  /** Makes operands. It can also write a type argument. */
  maker(choices, scope, depth) {
    return Object.assign((type) => this.expression(choices, type, scope, depth), {
      view: (type) => this.view(choices, type),
    });
  }

  variable(truth, prefix = "x") {
    return { name: `${prefix}${this.names++}`, truth };
  }

  /** @param numbers the variables that its contracts may mention */
  view(choices, truth, numbers) {
    const isContract = choices.settings.hasContracts && (numbers || choices.chance(50));
    return annotation(
      choices,
      truth,
      this.looseness,
      isContract ? (view) => withContracts(choices, view, numbers) : exactly,
    );
  }

  optionalView(choices, truth) {
    return !this.loosely(choices, 30) ? ` : ${this.view(choices, truth)}` : "";
  }

  cast(choices, text, view) {
    return `(ann ${text} ${view}${choices.chance(50) ? ` "p${this.names++}"` : ""})`;
  }

  helper(name, ...args) {
    this.helpers.add(name);
    return `(${name} ${args.join(" ")})`;
  }

  parameters(choices, params) {
    return params
      .map(({ name, truth }) => (!this.loosely(choices, 20) ? `[${name} : ${this.view(choices, truth)}]` : name))
      .join(" ");
  }

  /** An expression whose value has the true type. */
  expression(parent, truth, scope, depth) {
    const text = this.unannotated(parent.child(), truth, scope, ++this.expressions > this.budget ? 0 : depth);
    return this.isStrict ? `(ann ${text} ${exactly(truth)})` : text;
  }

  unannotated(choices, truth, scope, depth) {
    if (depth <= 0) return this.leaf(choices, truth, scope, 0);
    const make = (type = truth, inner = scope) => this.expression(choices, type, inner, depth - 1);
    if (choices.chance(this.lying)) {
      return this.cast(
        choices,
        this.cast(choices, make(mutated(choices.child(), truth)), "Dyn"),
        this.view(choices, truth),
      );
    }
    return choices.weighted([
      [12, () => this.leaf(choices, truth, scope, depth - 1)],
      [6, () => this.cast(choices, make(), this.view(choices, truth))],
      [3, () => this.let(choices, truth, scope, make)],
      [3, () => this.branch(choices, make)],
      [2, () => this.match(choices, truth, scope, make)],
      [2, () => this.application(choices, truth, make)],
      [2, () => `(begin ${this.statement(choices, scope, depth - 1)} ${make()})`],
      [2, () => this.loop(choices, truth, scope, make)],
      [1, () => this.mutualLoop(choices, truth, scope, make)],
      [this.looseness > 0 ? 2 : 0, () => this.union(choices, truth, scope, depth, make)],
      [this.looseness > 0 ? 1 : 0, () => `(begin ${this.droppingLoop(choices, make)} ${make()})`],
      [this.sharing, () => this.shared(choices, truth, make)],
      [choices.settings.hasControl ? 7 : 0, () => throughControl(this, choices, truth, scope, make)],
      [choices.settings.hasContracts ? 2 : 0, () => throughCapture(this, choices, truth, make)],
      [choices.settings.isPolymorphic ? 4 : 0, () => throughPolymorphism(this, choices, truth, scope, make)],
    ]);
  }

  leaf(choices, truth, scope, depth) {
    const uses = scope.flatMap(({ name, truth: own, inert }) =>
      pathsTo(truth, own, inert ? 0 : depth > 0 ? 3 : 0).map((path) => ({ name, path })),
    );
    const make = this.maker(choices, scope, depth - 1);
    const mustReuse = depth <= 0 && (truth.kind === "Function" || isQuantified(truth));
    if (uses.length === 0 || !(choices.chance(70) || mustReuse)) return this.introduction(choices, truth, scope, depth);
    const { name, path } = choices.pick(uses);
    return path.reduce((text, write) => write(text, make), name);
  }

  introduction(choices, truth, scope, depth) {
    const make = (type) => this.expression(choices, type, scope, depth - 1);
    const stored = () =>
      choices.chance(50)
        ? this.cast(choices, make(elementOf(truth)), this.view(choices, elementOf(truth)))
        : make(elementOf(truth));
    if (truth.kind === "Tuple") return `(tuple ${truth.parts.map(make).join(" ")})`;
    if (truth.kind === "Ref") return `(box ${stored()})`;
    if (truth.kind === "Vect") return `(vector ${1 + choices.below(3)} ${stored()})`;
    if (truth.kind === "Function") return this.function(choices, truth, scope, depth);
    if (truth.kind === "Variable") return valueOfVariable(this, choices, truth, scope);
    if (isQuantified(truth)) return this.quantified(choices, truth, scope, depth);
    if (truth.data) return this.data(choices, truth, depth, make);
    if (depth <= 0 || !choices.chance(60)) return choices.pick(LITERALS.get(truth));
    if (truth === BOOL && choices.chance(30)) return `(${choices.pick(["and", "or"])} ${make(BOOL)} ${make(BOOL)})`;
    if (truth === BOOL && choices.chance(20)) {
      return `(is? ${make(anyType(choices.child(), 1))} ${choices.pick(["Int", "Float", "String", "Function", "Tuple", "Vect", "List", "Shape"])})`;
    }
    if (truth === STRING && choices.chance(20))
      return `(substring (string-append "xy" ${make(STRING)}) 1 ${choices.chance(10) ? 4 : 2})`;
    if (truth === CHAR && choices.chance(40))
      return `(string-ref (string-append ${make(STRING)} "λ") ${Number(choices.chance(10))})`;
    if (truth === CHAR) return `(int->char (binary-and 127 ${make(INT)}))`;
    const [name, { type, effect }] = choices.pick(
      OPERATORS.filter(([, primitive]) => resultOf(primitive.type) === truth),
    );
    const args = paramsOf(type).map(make);
    if (effect === "fails" && !choices.chance(10)) args[1] = `(binary-or 1 ${args[1]})`;
    return `(${name} ${args.join(" ")})`;
  }

  /** It is in its own scope, as a function is, in case its type is recursive. */
  quantified(choices, truth, scope, depth) {
    const self = { ...this.variable(truth, "q"), inert: true };
    const isRecursive = reachable(truth.parts, ({ parts }) => parts).has(truth);
    const text = (truth.kind === "All" ? polymorphicValue : packageValue)(
      this,
      choices,
      truth,
      isRecursive ? [self, ...scope] : scope,
      depth,
    );
    return isRecursive ? `(letrec ([${self.name}${this.optionalView(choices, truth)} ${text}]) ${self.name})` : text;
  }

  data(choices, truth, depth, make) {
    const parsers = OPERATORS.filter(([, { type }]) => resultOf(type) === truth);
    if (parsers.length > 0 && choices.chance(40)) return `(${parsers[0][0]} ${make(STRING)})`;
    if (truth.data === LIST && choices.chance(50))
      return `(list ${choices
        .many(0, 3, () => truth.parts[0])
        .map(make)
        .join(" ")})`;
    const { constructors } = truth.data;
    const ctor =
      depth <= 0 && !choices.chance(40) ? constructors[0] : choices.pick([...constructors, ...constructors.slice(1)]);
    return `(${[ctor.name, ...trueFields(truth, ctor).map(make)].join(" ")})`;
  }

  match(choices, truth, scope, make) {
    const matched = choices.chance(50) && scope.length > 0 ? choices.pick(scope).truth : anyType(choices.child());
    const clauses = choices.many(1, 3, (child) => patternFor(child, matched, (type) => this.variable(type)));
    const written = clauses.map(({ text, variables }) => `[${text} ${make(truth, [...variables, ...scope])}]`);
    const fallback = choices.chance(4) ? `(error ${make(anyType(choices.child(), 1))})` : make();
    // Patterns of another kind, or no last resort, are only allowed on a Dyn.
    const subject = () =>
      choices.settings.hasContracts ? `(ann ${make(matched)} ${exactly(matched)})` : make(matched);
    if (!this.loosely(choices, 25)) return `(match ${subject()} ${written.join(" ")} [_ ${fallback}])`;
    const other = patternFor(choices.child(), anyType(choices.child(), 1), (type) => ({
      ...this.variable(type),
      name: "_",
    }));
    return `(match (ann ${make(matched)} Dyn) [${other.text} ${make()}] ${written.join(" ")}${choices.chance(15) ? "" : ` [_ ${fallback}]`})`;
  }

  /** What follows `lambda`, or a function's name in a `define`. */
  signatureAndBody(choices, truth, scope, depth) {
    const params = paramsOf(truth).map((param) => this.variable(param));
    const inner = [...params, ...scope];
    const header = [this.parameters(choices, params), this.optionalView(choices, resultOf(truth))];
    const used = params
      .filter(() => depth > 0 && choices.chance(40))
      .map((param) => this.exercise(choices, param.name, param.truth, inner, 1));
    return [...header, [...used, this.expression(choices, resultOf(truth), inner, depth)].join(" ")];
  }

  function(choices, truth, scope, depth) {
    const primitives = OPERATORS.filter(([, { type, effect }]) => type === truth && effect !== "fails");
    if (primitives.length > 0 && choices.chance(20)) return choices.pick(primitives)[0];
    // The function is in its own scope, which is how a value of a recursive type comes to an end.
    const self = { ...this.variable(truth, "f"), inert: true };
    const [params, result, body] = this.signatureAndBody(choices, truth, [self, ...scope], depth);
    const lambda = `(lambda (${params})${result} ${body})`;
    const isRecursive = new RegExp(`\\b${self.name}\\b`).test(body) || choices.chance(10);
    return isRecursive
      ? `(letrec ([${self.name}${this.optionalView(choices, truth)} ${lambda}]) ${self.name})`
      : lambda;
  }

  let(choices, truth, scope, make) {
    const form = choices.pick(["let", "let*", "letrec"]);
    const variables = choices.many(1, 2, (child) => this.variable(anyType(child)));
    const bindings = variables.map(({ name, truth: own }, i) => {
      const earlier = form === "let" ? [] : variables.slice(0, form === "letrec" && choices.chance(4) ? undefined : i);
      return `[${name}${this.optionalView(choices, own)} ${make(own, [...earlier, ...scope])}]`;
    });
    return `(${form} (${bindings.join(" ")}) ${make(truth, [...variables, ...scope])})`;
  }

  branch(choices, make) {
    return choices.weighted([
      [3, () => `(if ${make(BOOL)} ${make()} ${make()})`],
      [1, () => `(cond [${make(BOOL)} ${make()}] [${make(BOOL)} ${make()}] [else ${make()}])`],
      [1, () => `(switch ${make(INT)} [(0 2) ${make()}] [(1 7 -3) ${make()}] [else ${make()}])`],
    ]);
  }

  application(choices, truth, make) {
    const params = choices.many(0, 2, (child) => anyType(child));
    return `(${[functionType(params, truth), ...params].map((type) => make(type)).join(" ")})`;
  }

  shared(choices, truth, make) {
    const other = anyType(choices.child(), 1);
    return choices.weighted([
      [1, () => this.helper("same", make())],
      [1, () => this.helper("stash", make())],
      [1, () => this.helper("second", make(other), make())],
      [1, () => this.helper("call", make(functionType([other], truth)), make(other))],
      [
        1,
        () =>
          `(if (< 1 ${make(INT)}) (ann ${make()} Dyn) (if (= 1 ${this.helper("same", 1)}) (ann ${make()} Dyn) (ann ${make(other)} Dyn)))`,
      ],
    ]);
  }

  /** A Dyn that really holds two kinds of value, in a loop that no optimiser sees through, and is then used as it is. */
  union(choices, truth, scope, depth, make) {
    const [turn, n, a, b] = ["turn", "n", "a", "b"].map((prefix) => this.variable(truth, prefix).name);
    const start = `[${n} 2] [${a} ${make()}] [${b} ${this.expression(choices, anyType(choices.child(), 1), scope, 1)}]`;
    const used = choices.chance(50) ? `${this.exercise(choices, a, truth, scope, Math.min(1, depth - 2))} ` : "";
    return `(let ${turn} (${start}) (if (= ${n} 0) (begin ${used}${a}) (${turn} (- ${n} 1) ${b} ${a})))`;
  }

  loop(choices, truth, scope, make) {
    const [counter, carried, name] = [this.variable(INT, "i"), this.variable(truth), this.variable(truth, "loop").name];
    const inner = [carried, counter, ...scope];
    const start = `[${carried.name}${this.optionalView(choices, truth)} ${make()}]`;
    const rounds = 1 + choices.below(3);
    // A round that uses what is outside the loop, and then allocates, needs that saved for the next round.
    const round = () =>
      choices.chance(40) ? `(begin ${this.statement(choices, scope, 0)} ${make(truth, inner)})` : make(truth, inner);
    if (choices.chance(50)) return `(repeat (${counter.name} 0 ${rounds}) ${start} ${round()})`;
    const again = `(${name} (- ${counter.name} 1) ${round()})`;
    const tail = choices.chance(40) ? this.cast(choices, again, this.view(choices, truth)) : again;
    const header = `${name} ([${counter.name}${this.optionalView(choices, INT)} ${rounds}] ${start})${this.optionalView(choices, truth)}`;
    return `(let ${header} (if (= ${counter.name} 0) ${carried.name} ${tail}))`;
  }

  /** Functions that pass a value and a result around in tail position, each under its own view of their types. */
  mutualLoop(choices, truth, scope, make) {
    const passed = anyType(choices.child());
    const signature = functionType([INT, passed], truth);
    const names = choices.many(2, 3, () => this.variable(signature, "f").name);
    const bindings = names.map((name, i) => {
      const params = [this.variable(INT, "n"), this.variable(passed)];
      const [count, value] = params.map((param) => param.name);
      const next = names[(i + 1) % names.length];
      const callee = choices.chance(30) ? this.cast(choices, next, this.view(choices, signature)) : next;
      const body = `(if (= ${count} 0) ${make(truth, [params[1], ...scope])} (${callee} (- ${count} 1) ${value}))`;
      return `[${name} (lambda (${this.parameters(choices, params)})${this.optionalView(choices, truth)} ${body})]`;
    });
    return `(letrec (${bindings.join(" ")}) (${names[0]} ${2 + choices.below(5)} ${make(passed)}))`;
  }

  /** Functions that call each other last in a `when`. The innermost call gives any value, and the others give (). */
  droppingLoop(choices, make) {
    const innermost = anyType(choices.child());
    const names = choices.many(1, 3, () => this.variable(UNIT, "f").name);
    const bindings = names.map((name, i) => {
      const count = this.variable(INT, "n").name;
      const call = `(${names[(i + 1) % names.length]} (- ${count} 1))`;
      const seenAs = (truth) => {
        const viewed = choices.chance(60) ? this.cast(choices, call, this.view(choices, truth)) : call;
        return `(when #t ${viewed})`;
      };
      const again = `(if (= ${count} 1) ${seenAs(innermost)} ${seenAs(choices.chance(10) ? innermost : UNIT)})`;
      const tail = choices.chance(40) ? this.cast(choices, again, this.view(choices, UNIT)) : again;
      return `[${name} (lambda (${count}) (if (= ${count} 0) ${make(innermost)} ${tail}))]`;
    });
    return `(letrec (${bindings.join(" ")}) (display (${names[0]} ${1 + choices.below(4)})))`;
  }

  /** Calls, reads and writes a value all the way down, which is when its delayed casts run. */
  exercise(parent, text, truth, scope, depth) {
    const choices = parent.child();
    if (PRINTERS.has(truth)) return `(${PRINTERS.get(truth)} ${text})`;
    if (truth === FLOAT) return `(print-int (float->int (fl* 8.0 ${text})))`;
    if (truth === UNIT || depth < 0 || this.expressions > 2 * this.budget) return text;
    if (truth.kind === "Variable")
      return this.isStrict ? text : choices.chance(70) ? `(display ${text})` : `(print-bool (is? ${text} Int))`;
    if (truth.kind === "Exists")
      return unpacking(
        this,
        text,
        truth,
        (content, added) => `${this.exercise(choices, content.name, content.truth, [...added, ...scope], depth)} ()`,
      );
    if (this.loosely(choices, 8)) return `(display ${text})`;
    if (truth.data) {
      const clauses = coveringPatterns(truth, (type) => this.variable(type)).map(({ text: pattern, variables }) => {
        const uses = variables
          .filter((field) => field.truth !== truth)
          .map((field) => this.exercise(choices, field.name, field.truth, scope, depth - 1));
        return `[${pattern} ${uses.join(" ")} ()]`;
      });
      return this.loosely(choices, 25) ? `(display ${text})` : `(match ${text} ${clauses.join(" ")})`;
    }
    const { name } = this.variable(truth);
    const make = this.maker(choices, scope, 2);
    const index = choices.chance(3) ? choices.pick(["3", "-1"]) : "0";
    const target = truth.kind === "Ref" ? `box-set! ${name}` : `vector-set! ${name} ${index}`;
    const writes =
      (truth.kind === "Ref" || truth.kind === "Vect") && choices.chance(60)
        ? [`(${target} ${make(elementOf(truth))})`]
        : [];
    const reads = eliminations(truth, truth.kind === "All" && anyType(choices.child(), 1)).map(([part, write]) =>
      this.exercise(choices, write(name, make), part, scope, depth - 1),
    );
    if (truth.kind === "Vect" && choices.chance(40)) {
      const each = this.exercise(choices, `(vector-ref ${name} ${name}i)`, elementOf(truth), scope, depth - 1);
      reads.push(`(repeat (${name}i ${choices.chance(5) ? -1 : 0} (vector-length ${name})) ${each})`);
    }
    return `(let ([${name} ${text}]) ${[...writes, ...reads].join(" ")}${choices.settings.isPolymorphic ? " ()" : ""})`;
  }

  statement(choices, scope, depth) {
    const usable = scope.filter(({ inert }) => !inert);
    const truth = usable.length > 0 && choices.chance(70) ? choices.pick(usable).truth : anyType(choices.child());
    const text = this.exercise(choices, this.expression(choices, truth, scope, depth), truth, scope, depth + 1);
    return choices.chance(15)
      ? `(${choices.pick(["when", "unless"])} ${this.expression(choices, BOOL, scope, 1)} ${text})`
      : text;
  }

  definition(choices, scope) {
    const { name, truth } = this.variable(anyType(choices.child(), 3), "d");
    const outer = [...scope];
    scope.unshift({ name, truth });
    const polymorphic =
      truth.kind === "All" &&
      choices.chance(60) &&
      polymorphicDefinition(this, choices, name, truth, [{ name, truth, inert: true }, ...outer]);
    if (polymorphic) return polymorphic;
    if (truth.kind !== "Function" || choices.chance(40)) {
      return `(define ${name}${this.optionalView(choices, truth)} ${this.expression(choices, truth, outer, 3)})`;
    }
    const [params, result, body] = this.signatureAndBody(choices, truth, [{ name, truth, inert: true }, ...outer], 3);
    return `(define (${name} ${params})${result} ${body})`;
  }

  program(choices) {
    const scope = [];
    const definitions = choices.many(1, 3, (child) => this.definition(child, scope));
    this.expressions = 0;
    const items = choices.many(1, 3, (child) =>
      child.chance(25) ? this.expression(child, child.pick(scope).truth, scope, 2) : this.statement(child, scope, 2),
    );
    const own = [...[...this.helpers].map((name) => HELPERS[name]), ...definitions, ...items].join("\n");
    const text = [
      ...Object.entries(CONTRACT_DECLARATIONS).flatMap(([name, each]) => (own.includes(name) ? each : [])),
      own,
    ].join("\n");
    const isUsed = (declaration) =>
      declaration
        .match(/\b[A-Z][a-z]+/g)
        .some((word) => !/Int|Float|Dyn|Ref|All|Exists|Tuple/.test(word) && text.includes(word));
    return [...Object.values(DECLARATIONS).filter(isUsed), text].join("\n");
  }
}

/** { text, looser, isStrict }: a program, the same one with less precise annotations, and whether it is fully typed. */
export const programs = new FromChoices(
  (choices) => {
    const marked = new Generator(choices).program(choices);
    return { text: render(marked, false), looser: render(marked, true), isStrict: choices.settings.isStrict };
  },
  ({ text }) => text.length,
);
