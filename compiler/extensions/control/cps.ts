/**
 * The CPS transformation of section 2.4 of Sekiyama's thesis, for only the code that may capture. Takes λB with `shift`
 * and `reset`, whose answer types agree; gives λB without. A cast needs no rule of its own, since its types are
 * transformed, except around a tail call, where it goes on the continuation so that λS can merge it:
 *
 *   ((f x) : A ⇒p B) with κ     →     (f x (κ : (B -> α) ⇒¬p (A -> α)))
 *
 * A named function takes its continuation as one more argument. A function value gives a computation that takes it.
 */

import { type Boundary, usesHandles } from "../../ir/boundary/boundary.js";
import type { Cast } from "../../ir/calculi/blame.js";
import { withChangedTypes } from "../../ir/calculi/operation.js";
import {
  apply,
  asLetrec,
  block,
  conditional,
  constant,
  type Definition,
  define,
  definitionsOf,
  instantiate,
  type Lambda,
  lambda,
  located,
  operate,
  type Term,
  type TermOf,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { childrenOf, mapChildren, mapTails, tailsOf } from "../../ir/calculi/walk.js";
import { quantify } from "../../ir/types/binders.js";
import {
  BOOL,
  DYN,
  functionType,
  INT,
  paramsOf,
  referenceType,
  resultOf,
  type Type,
  UNIT,
} from "../../ir/types/type.js";
import { cached, last, present } from "../../support/collections.js";
import { Captures, functionIn, runtimeCallees, uninstantiated } from "./captures.js";
import { computation, controlBridge, runComputation } from "./computations.js";
import { CpsTypes } from "./cps-types.js";
import { answersOf } from "./types.js";

type B = Term<Cast>;
type CastTerm = TermOf<Cast, "cast" | "keyed">;

/** A function of the program, or a way to write the rest of the computation here, which is used at most once. */
type Continuation = B | ((value: B) => B);

const IDENTITY: Continuation = (value) => value;

/** `((lambda …) x)` becomes a call by name. */
function withNamedCallees(original: B): B {
  const term = mapChildren(original, withNamedCallees);
  if (term.kind !== "apply") return term;
  const { callee } = term;
  if (callee.kind === "letrec") return { ...callee, type: term.type, body: { ...term, callee: callee.body } };
  if (callee.kind !== "lambda") return term;
  const variable = { name: "lambda", type: callee.type };
  return located(block([define(variable, callee)], { ...term, callee: use(variable) }), term.span);
}

/** The children that are evaluated before a term does anything itself. */
function operandsOf(term: B): readonly B[] {
  const bodies = term.kind === "repeat" || term.kind === "unpack" ? [term.body] : tailsOf(term);
  const children = childrenOf(term);
  return children.slice(0, children.length - bodies.length);
}

/** The cast of `(shift k ((k ()) : α ⇒ β))`, which changes the answer and does nothing else. */
function answerCastOf(term: B): CastTerm | undefined {
  if (term.kind !== "shift" || (term.body.kind !== "cast" && term.body.kind !== "keyed") || term.label)
    return undefined;
  return term.body;
}

class Transformer {
  private readonly types: CpsTypes;
  private readonly type: (type: Type) => Type;
  private readonly variables = new Map<Variable, Variable>();
  /** What to call in place of each named function. */
  private readonly callees = new Map<Variable, Variable>();
  /** The variables of a `letrec` whose definitions may run more than once. */
  private readonly cells = new Map<Variable, Variable>();

  constructor(private readonly captures: Captures) {
    this.types = new CpsTypes(captures);
    this.type = this.types.type;
  }

  private readonly variable = (old: Variable): Variable =>
    cached(this.variables, old, () => ({ name: old.name, type: this.type(old.type), span: old.span }));

  /** A term that cannot capture. */
  direct(term: B): B {
    const type = this.type(term.type);
    const { span } = term;
    switch (term.kind) {
      case "variable": {
        const cell = this.cells.get(term.variable);
        return cell ? operate("cell-ref", [use(cell)], type, span) : use(this.variable(term.variable), span);
      }
      case "lambda": {
        const body = (k: B | undefined): B => (k ? this.cps(term.body, k) : this.direct(term.body));
        return located(this.value(term.type, term.params.map(this.variable), body), span);
      }
      case "reset":
        return located(this.cps(term.body, IDENTITY), span);
      case "apply":
        return this.call(term);
      case "block":
      case "letrec": {
        const steps = this.definitions(definitionsOf(term));
        return { ...term, type, steps, body: this.direct(term.body) };
      }
      case "inst":
        return located(instantiate(this.direct(term.subject), term.args.map(this.type)), span);
      default: {
        const plain = runtimeCallees(term);
        const rebuilt = mapChildren(term, (child) => (plain.includes(child) ? this.plain(child) : this.direct(child)));
        return this.withOwnTypes({ ...rebuilt, type });
      }
    }
  }

  /** Transforms the types, constructors and variables that a term has besides its children. */
  private withOwnTypes(term: B): B {
    const { twins } = this.types;
    switch (term.kind) {
      case "cast":
      case "keyed":
        return { ...term, cast: { ...term.cast, from: this.type(term.cast.from), to: this.type(term.cast.to) } };
      case "operate":
        return withChangedTypes(term, { ctor: (ctor) => twins.ctor(ctor), ground: this.type });
      case "field":
        return { ...term, ctor: term.ctor && twins.ctor(term.ctor) };
      case "pack":
        return { ...term, hidden: this.type(term.hidden) };
      case "unpack":
        return { ...term, variable: this.variable(term.variable) };
      case "repeat":
        return { ...term, counter: this.variable(term.counter), accumulator: this.variable(term.accumulator) };
      default:
        return term;
    }
  }

  /** A function that the runtime calls. It is delimited inside. */
  private plain(term: B): B {
    if (term.kind === "lambda")
      return located(lambda(term.params.map(this.variable), this.direct(term.body)), term.span);
    if (term.kind === "variable") return use(present(this.callees.get(term.variable), term.variable.name));
    if (term.kind !== "letrec") throw new Error(`a ${term.kind} is not a guard`);
    const steps = this.definitions(term.steps);
    const body = this.plain(term.body);
    return { ...term, type: body.type, steps, body };
  }

  private continuationOf(type: Type): Variable {
    return { name: "κ", type: functionType([this.type(resultOf(type))], this.type(answersOf(type)[0])) };
  }

  /** A function value of this type. The body is given its continuation, if such functions have one. */
  private value(type: Type, params: readonly Variable[], body: (k: B | undefined) => B): B {
    if (!this.types.isTransformed(type)) return lambda(params, body(undefined));
    const k = this.continuationOf(type);
    return lambda(params, computation(k, body(use(k))));
  }

  /** The value of a function that is also called by its name. */
  private forwarder({ type, span }: Variable | Lambda<Cast>, callee: B, takesContinuation: boolean): B {
    const params = paramsOf(type).map((param) => ({ name: "argument", type: this.type(param) }));
    const args = params.map((param): B => use(param));
    return this.value(type, params, (k) => {
      const known = present(k, "continuation");
      if (takesContinuation) return apply(callee, [...args, known], span);
      return apply(known, [apply(callee, args, span)], span);
    });
  }

  /** Declares the named functions first, since they may call each other. */
  private definitions(steps: readonly Definition<Cast>[]): Definition<Cast>[] {
    const makers = steps.map(({ variable, init }) => {
      const own = functionIn(init);
      if (variable && own && this.captures.isNamed(variable)) return this.declare(variable, init, own);
      return () => [define(variable && this.variable(variable), this.direct(init))];
    });
    return makers.flatMap((make) => make());
  }

  /**
   * Declares a named function, and gives the way to define it.
   * @param own is `init`, or the body of that if it is a `tlambda`
   */
  private declare(variable: Variable, init: B, own: Lambda<Cast>): () => Definition<Cast>[] {
    const typeVariables = init.kind === "tlambda" ? init.variables : [];
    const generalised = (type: Type): Type => (init === own ? type : quantify("All", typeVariables, type));
    const generalise = (body: B): B =>
      init === own
        ? body
        : { kind: "tlambda", type: generalised(body.type), variables: typeVariables, body, span: init.span };
    const k = this.captures.takesContinuation(own) ? this.continuationOf(own.type) : undefined;
    const params = own.params.map(this.variable).concat(k ?? []);
    const paramTypes = params.map(({ type }) => type);
    const result = this.type(k ? answersOf(own.type)[1] : own.body.type);
    const isItsOwnValue = !k && !this.types.isTransformed(own.type);
    const callee = isItsOwnValue
      ? this.variable(variable)
      : { name: variable.name, type: generalised(functionType(paramTypes, result)) };
    this.callees.set(variable, callee);
    return () => {
      const body = k ? this.cps(own.body, use(k)) : this.direct(own.body);
      const made = define(callee, generalise(located(lambda(params, body), own.span)));
      if (isItsOwnValue || !this.captures.escapes(variable)) return [made];
      const instance = init === own ? use<Cast>(callee) : instantiate<Cast>(use(callee), typeVariables);
      const value = located(this.forwarder(own, instance, k !== undefined), own.span);
      return [made, define(this.variable(variable), generalise(value))];
    };
  }

  /** @param k is given if the call may capture */
  private call({ callee, args: operands, span }: TermOf<Cast, "apply">, k?: B): B {
    const name = this.captures.nameOf(callee);
    const target = name ? this.namedCallee(name, callee) : this.direct(callee);
    const args = operands.map((operand) => this.direct(operand));
    if (!k) return apply(target, args, span);
    return name ? apply(target, [...args, k], span) : runComputation(apply(target, args, span), k, span);
  }

  /** What to call in place of a named function, or of an instance of one. */
  private namedCallee(name: Variable, callee: B): B {
    const known = use<Cast>(present(this.callees.get(name), name.name), uninstantiated(callee).span);
    return callee.kind === "inst" ? located(instantiate(known, callee.args.map(this.type)), callee.span) : known;
  }

  private reify(k: Continuation, type: Type): B {
    if (typeof k !== "function") return k;
    const value = { name: "value", type: this.type(type) };
    return lambda([value], k(use(value)));
  }

  /** Names a continuation, so that it can be used more than once. */
  private shared(k: Continuation, type: Type, body: (k: B) => B): B {
    const known = this.reify(k, type);
    if (known.kind === "variable") return body(known);
    const variable = { name: "κ", type: known.type };
    return block([define(variable, known)], body(use(variable)));
  }

  /** κ, cast so that it takes the value of a cast's subject. */
  private castArgumentOf(k: B, term: CastTerm): B {
    const { from, to, label } = term.cast;
    const taking = (type: Type): Type => functionType([this.type(type)], k.type.parts[1]);
    return this.castLike(
      term,
      k,
      { from: taking(to), to: taking(from), label: label.complement },
      taking(term.subject.type),
    );
  }

  /** κ, cast so that it gives the answer that a cast on answers does. */
  private castAnswerOf(k: B, term: CastTerm): B {
    const { from, to, label } = term.cast;
    const giving = (type: Type): Type => functionType([k.type.parts[0]], this.type(type));
    return this.castLike(term, k, { from: giving(from), to: giving(to), label }, giving(term.type));
  }

  /** A cast with the guards and the place of `term`, but with another subject and other ends. */
  private castLike(term: CastTerm, subject: B, ends: Cast, type: Type): B {
    const cast = { ...term.cast, ...ends };
    if (term.kind === "cast") return { ...term, type, subject, cast };
    return { ...term, type, subject, cast, keys: term.keys.map((key) => this.plain(key)) };
  }

  /** Any term, with what is to become of its value. */
  private cps(term: B, k: Continuation): B {
    const { mayCapture } = this.captures;
    if (!mayCapture(term)) {
      const value = this.direct(term);
      if (typeof k !== "function") return apply(k, [value], term.span);
      const variable = { name: "value", type: value.type };
      return k === IDENTITY ? value : block([define(variable, value)], k(use(variable)));
    }
    if (term.kind === "shift") return this.shift(term, k);
    if (term.kind === "block") return this.steps(definitionsOf(term), term.body, k);
    if (term.kind === "letrec") return this.letrec(term, k);
    if ((term.kind === "cast" || term.kind === "keyed") && typeof k !== "function")
      return this.cps(term.subject, this.castArgumentOf(k, term));

    // The operands are named, as far as the last that may capture.
    const count = operandsOf(term).findLastIndex(mayCapture) + 1;
    if (count > 0) {
      const steps: Definition<Cast>[] = [];
      const callees = this.captures.calleesOf(term);
      let position = 0;
      const rest = mapChildren(term, (child) => {
        if (position++ >= count || child.kind === "constant" || callees.includes(child)) return child;
        const variable = { name: "operand", type: child.type };
        steps.push(define(variable, child));
        return use(variable, child.span);
      });
      return this.steps(steps, rest, k);
    }
    switch (term.kind) {
      case "apply":
        return this.call(term, this.reify(k, term.type));
      case "unpack": {
        const body = this.cps(term.body, k);
        return {
          ...term,
          type: body.type,
          subject: this.direct(term.subject),
          variable: this.variable(term.variable),
          body,
        };
      }
      case "repeat":
        return this.repeat(term, k);
      case "if":
      case "switch":
        return this.shared(k, term.type, (known) => {
          const tested: B =
            term.kind === "if"
              ? { ...term, test: this.direct(term.test) }
              : { ...term, subject: this.direct(term.subject) };
          const branched = mapTails(tested, DYN, (tail) => this.cps(tail, known));
          return { ...branched, type: tailsOf(branched)[0].type };
        });
      default:
        throw new Error(`a ${term.kind} cannot capture`);
    }
  }

  private shift({ variable, body, type, span }: TermOf<Cast, "shift">, k: Continuation): B {
    const known = this.reify(k, type);
    const isItsOwnValue = !this.types.isTransformed(variable.type);
    const callee = { name: variable.name, type: known.type };
    this.callees.set(variable, callee);
    if (isItsOwnValue) this.variables.set(variable, callee);
    const escapes = !isItsOwnValue && this.captures.escapes(variable);
    const value = escapes ? [define(this.variable(variable), this.forwarder(variable, use(callee), false))] : [];
    return located(block([define(callee, known), ...value], this.cps(body, IDENTITY)), span);
  }

  private steps(steps: readonly Definition<Cast>[], body: B, k: Continuation, start = 0): B {
    let at = start;
    while (at < steps.length && !this.captures.mayCapture(steps[at].init)) at++;
    const before = this.definitions(steps.slice(start, at));
    if (at === steps.length) return block(before, this.cps(body, k));
    const { variable, init } = steps[at];
    // (let ([r M]) answer-cast r) leaves M in tail position.
    const changed = at === steps.length - 2 ? answerCastOf(last(steps).init) : undefined;
    if (changed && typeof k !== "function" && body.kind === "variable" && body.variable === variable)
      return block(before, this.cps(init, this.castAnswerOf(k, changed)));
    const rest = (value: B): B =>
      block(variable ? [define(this.variable(variable), value)] : [], this.steps(steps, body, k, at + 1));
    return block(before, this.cps(init, rest));
  }

  private letrec(term: TermOf<Cast, "letrec">, k: Continuation): B {
    const first = term.steps.findIndex(({ init }) => this.captures.mayCapture(init));
    const count = first < 0 ? term.steps.length : first;
    const later = term.steps.slice(count);
    const cells: Definition<Cast>[] = [];
    for (const { variable } of later) {
      if (!variable) continue;
      const cell = { name: variable.name, type: referenceType("Ref", this.type(variable.type)) };
      this.cells.set(variable, cell);
      cells.push(define(cell, operate("cell", [], cell.type)));
    }
    const steps = this.definitions(term.steps.slice(0, count));
    const from = (i: number): B => {
      if (i === later.length) return this.cps(term.body, k);
      const cell = later[i].variable && this.cells.get(later[i].variable);
      return this.cps(later[i].init, (value) =>
        block(cell ? [define<Cast>(undefined, operate("cell-set!", [use(cell), value], UNIT))] : [], from(i + 1)),
      );
    };
    const body = from(0);
    return block(cells, { ...term, type: body.type, steps, body });
  }

  private repeat(term: TermOf<Cast, "repeat">, k: Continuation): B {
    const { span } = term;
    const counter = this.variable(term.counter);
    const accumulator = this.variable(term.accumulator);
    const start = { name: "from", type: INT };
    const end = { name: "to", type: INT };
    const bounds = [define<Cast>(start, this.direct(term.from)), define(end, this.direct(term.to))];
    return this.shared(k, term.type, (known) => {
      const loop = { name: "repeat", type: functionType([INT, accumulator.type], resultOf(known.type)) };
      const next = (value: B): B =>
        apply(use(loop), [operate("+", [use(counter), constant(INT, 1n)], INT), value], span);
      const round = conditional<Cast>(
        operate("<", [use(counter), use(end)], BOOL),
        this.cps(term.body, next),
        apply(known, [use(accumulator)], span),
      );
      const body = apply<Cast>(use(loop), [use(start), this.direct(term.init)], span);
      return block(bounds, {
        kind: "letrec",
        type: body.type,
        steps: [define(loop, lambda([counter, accumulator], round))],
        body,
        span,
      });
    });
  }
}

export function withoutControl(program: B, boundary: Boundary): B {
  const prepared = withNamedCallees(program);
  const captures = new Captures(prepared);
  const result = asLetrec(new Transformer(captures).direct(prepared));
  const needsBridge = usesHandles(boundary) && captures.arities.length > 0;
  return needsBridge ? { ...result, steps: [...result.steps, controlBridge()] } : result;
}
