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
  block,
  childrenOf,
  conditional,
  constant,
  type Definition,
  define,
  instantiate,
  type Lambda,
  lambda,
  mapChildren,
  mapTails,
  operate,
  type Term,
  type TermOf,
  tailsOf,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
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
import type { Span } from "../../report/source.js";
import { cached, last, present } from "../../support/collections.js";
import { Captures, functionIn, runtimeCallees } from "./captures.js";
import { CpsTypes } from "./cps-types.js";
import { answersOf, computationType, MARK } from "./types.js";

type B = Term<Cast>;

/** A function of the program, or a way to write the rest of the computation here, which is used at most once. */
type Continuation = B | ((value: B) => B);

const IDENTITY: Continuation = (value) => value;
const MARK_TERM = constant(MARK, null);

/** `((lambda …) x)` becomes a call by name. */
function withNamedCallees(original: B): B {
  const term = mapChildren(original, withNamedCallees);
  if (term.kind !== "apply") return term;
  const { callee } = term;
  if (callee.kind === "letrec") return { ...callee, type: term.type, body: { ...term, callee: callee.body } };
  const variable = { name: "lambda", type: callee.type };
  return callee.kind === "lambda" ? block([define(variable, callee)], { ...term, callee: use(variable) }) : term;
}

/** The cast of `(shift k ((k ()) : α ⇒ β))`, which changes the answer and does nothing else. */
function answerCastOf(term: B): TermOf<Cast, "cast" | "keyed"> | undefined {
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
    cached(this.variables, old, () => ({ name: old.name, type: this.type(old.type) }));

  direct(term: B): B {
    const type = this.type(term.type);
    const same = (): B => {
      const plain = runtimeCallees(term);
      return {
        ...mapChildren(term, (child) => (plain.includes(child) ? this.plain(child) : this.direct(child))),
        type,
      };
    };
    switch (term.kind) {
      case "variable": {
        const cell = this.cells.get(term.variable);
        return cell ? operate("cell-ref", [use(cell)], type, term.span) : use(this.variable(term.variable), term.span);
      }
      case "lambda":
        return this.value(term.type, term.params.map(this.variable), (k) =>
          k ? this.cps(term.body, k) : this.direct(term.body),
        );
      case "reset":
        return this.cps(term.body, IDENTITY);
      case "apply":
        return this.call(term);
      case "block":
      case "letrec": {
        const steps = this.definitions(term.steps as Definition<Cast>[]);
        return { ...term, type, steps, body: this.direct(term.body) };
      }
      case "cast":
      case "keyed":
        return {
          ...(same() as typeof term),
          cast: { ...term.cast, from: this.type(term.cast.from), to: this.type(term.cast.to) },
        };
      case "operate":
        return withChangedTypes(same() as typeof term, {
          ctor: (ctor) => this.types.twins.ctor(ctor),
          ground: this.type,
        });
      case "field":
        return { ...(same() as typeof term), ctor: term.ctor && this.types.twins.ctor(term.ctor) };
      case "inst":
        return instantiate(this.direct(term.subject), term.args.map(this.type));
      case "pack":
        return { ...(same() as typeof term), hidden: this.type(term.hidden) };
      case "unpack":
        return { ...(same() as typeof term), variable: this.variable(term.variable) };
      case "repeat":
        return {
          ...(same() as typeof term),
          counter: this.variable(term.counter),
          accumulator: this.variable(term.accumulator),
        };
      default:
        return same();
    }
  }

  /** A function that the runtime calls. It is delimited inside. */
  private plain(term: B): B {
    if (term.kind === "lambda") return lambda(term.params.map(this.variable), this.direct(term.body));
    if (term.kind === "variable") return use(present(this.callees.get(term.variable), term.variable.name));
    if (term.kind !== "letrec") throw new Error(`a ${term.kind} is not a guard`);
    const [steps, body] = [this.definitions(term.steps), this.plain(term.body)];
    return { ...term, type: body.type, steps, body };
  }

  private continuationOf(type: Type): Variable {
    return { name: "κ", type: functionType([this.type(resultOf(type))], this.type(answersOf(type)[0])) };
  }

  /** A function value of this type. The body is given its continuation, if such functions have one. */
  private value(type: Type, params: readonly Variable[], body: (k: B | undefined) => B): B {
    if (!this.types.isTransformed(type)) return lambda(params, body(undefined));
    const k = this.continuationOf(type);
    return lambda(params, lambda([k, { name: "_", type: MARK }], body(use(k))));
  }

  /** The value of a function that is also called by its name. */
  private forwarder(type: Type, callee: B, takesContinuation: boolean): B {
    const params = paramsOf(type).map((param) => ({ name: "argument", type: this.type(param) }));
    const args = params.map((param): B => use(param));
    return this.value(type, params, (k) => {
      const known = present(k, "continuation");
      return takesContinuation ? apply(callee, [...args, known]) : apply(known, [apply(callee, args)]);
    });
  }

  /** Declares the named functions first, since they may call each other. */
  private definitions(steps: readonly Definition<Cast>[]): Definition<Cast>[] {
    const makers = steps.map(({ variable, init }) => {
      const own = variable && this.captures.isNamed(variable) && functionIn(init);
      return own
        ? this.named(variable, init, own)
        : () => [define(variable && this.variable(variable), this.direct(init))];
    });
    return makers.flatMap((make) => make());
  }

  private named(variable: Variable, init: B, own: Lambda<Cast>): () => Definition<Cast>[] {
    const typeVariables = init.kind === "tlambda" ? init.variables : [];
    const generalised = (type: Type): Type => (init === own ? type : quantify("All", typeVariables, type));
    const generalise = (body: B): B =>
      init === own ? body : { kind: "tlambda", type: generalised(body.type), variables: typeVariables, body };
    const k = this.captures.takesContinuation(own) ? this.continuationOf(own.type) : undefined;
    const params = own.params.map(this.variable).concat(k ?? []);
    const result = this.type(k ? answersOf(own.type)[1] : own.body.type);
    const isItsOwnValue = !k && !this.types.isTransformed(own.type);
    const callee = isItsOwnValue
      ? this.variable(variable)
      : {
          name: variable.name,
          type: generalised(
            functionType(
              params.map(({ type }) => type),
              result,
            ),
          ),
        };
    this.callees.set(variable, callee);
    return () => {
      const made = define(callee, generalise(lambda(params, k ? this.cps(own.body, use(k)) : this.direct(own.body))));
      if (isItsOwnValue || !this.captures.escapes(variable)) return [made];
      const instance = init === own ? use<Cast>(callee) : instantiate<Cast>(use(callee), typeVariables);
      return [made, define(this.variable(variable), generalise(this.forwarder(own.type, instance, k !== undefined)))];
    };
  }

  /** @param k is given if the call may capture */
  private call({ callee, args: operands }: TermOf<Cast, "apply">, k?: B): B {
    const name = this.captures.nameOf(callee);
    if (!name) {
      const called = apply(
        this.direct(callee),
        operands.map((operand) => this.direct(operand)),
      );
      return k ? apply(called, [k, MARK_TERM]) : called;
    }
    const { span } = (callee.kind === "inst" ? callee.subject : callee) as { span?: Span };
    const known = use<Cast>(present(this.callees.get(name), name.name), span);
    const args = operands.map((operand) => this.direct(operand)).concat(k ?? []);
    return apply(callee.kind === "inst" ? instantiate(known, callee.args.map(this.type)) : known, args);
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

  /** κ, cast so that it takes another type, or gives another. */
  private recast(k: B, term: TermOf<Cast, "cast" | "keyed">, isOnAnswer: boolean): B {
    const [{ from, to, label, ...cast }, [taken, given]] = [term.cast, k.type.parts];
    const around = (type: Type): Type =>
      isOnAnswer ? functionType([taken], this.type(type)) : functionType([this.type(type)], given);
    const own = isOnAnswer
      ? { from: around(from), to: around(to), label }
      : { from: around(to), to: around(from), label: label.complement };
    const common = { type: around(isOnAnswer ? term.type : term.subject.type), subject: k, cast: { ...cast, ...own } };
    return term.kind === "cast"
      ? { kind: "cast", ...common }
      : { kind: "keyed", keys: term.keys.map((key) => this.plain(key)), ...common };
  }

  cps(term: B, k: Continuation): B {
    const { mayCapture } = this.captures;
    if (!mayCapture(term)) {
      const value = this.direct(term);
      if (typeof k !== "function") return apply(k, [value]);
      const variable = { name: "value", type: value.type };
      return k === IDENTITY ? value : block([define(variable, value)], k(use(variable)));
    }
    if (term.kind === "shift") return this.shift(term, k);
    if (term.kind === "block") return this.steps(term.steps as Definition<Cast>[], term.body, k);
    if (term.kind === "letrec") return this.letrec(term, k);
    if ((term.kind === "cast" || term.kind === "keyed") && typeof k !== "function")
      return this.cps(term.subject, this.recast(k, term, false));

    // The operands are named, as far as the last that may capture.
    const later = term.kind === "repeat" || term.kind === "unpack" ? 1 : tailsOf(term).length;
    const operands = childrenOf(term).slice(0, later > 0 ? -later : undefined);
    const count = operands.findLastIndex(mayCapture) + 1;
    if (count > 0) {
      const steps: Definition<Cast>[] = [];
      const stays = [
        ...runtimeCallees(term),
        ...(term.kind === "apply" && this.captures.nameOf(term.callee) ? [term.callee] : []),
      ];
      let position = 0;
      const rest = mapChildren(term, (child) => {
        if (position++ >= count || child.kind === "constant" || stays.includes(child)) return child;
        const variable = { name: "operand", type: child.type };
        steps.push(define(variable, child));
        return use(variable);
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
          const test = term.kind === "if" ? { test: this.direct(term.test) } : { subject: this.direct(term.subject) };
          const branched = mapTails(term, DYN, (tail) => this.cps(tail, known));
          return { ...branched, ...test, type: tailsOf(branched)[0].type } as B;
        });
      default:
        throw new Error(`a ${term.kind} cannot capture`);
    }
  }

  private shift({ variable, body, type }: TermOf<Cast, "shift">, k: Continuation): B {
    const known = this.reify(k, type);
    const isItsOwnValue = !this.types.isTransformed(variable.type);
    const callee = { name: variable.name, type: known.type };
    this.callees.set(variable, callee);
    if (isItsOwnValue) this.variables.set(variable, callee);
    const escapes = !isItsOwnValue && this.captures.escapes(variable);
    const value = escapes ? [define(this.variable(variable), this.forwarder(variable.type, use(callee), false))] : [];
    return block([define(callee, known), ...value], this.cps(body, IDENTITY));
  }

  private steps(steps: readonly Definition<Cast>[], body: B, k: Continuation, start = 0): B {
    let at = start;
    while (at < steps.length && !this.captures.mayCapture(steps[at].init)) at++;
    const before = this.definitions(steps.slice(start, at));
    if (at === steps.length) return block(before, this.cps(body, k));
    const { variable, init } = steps[at];
    // (let ([r M]) answer-cast r) leaves M in tail position.
    const changed = at === steps.length - 2 && answerCastOf(last(steps).init);
    if (changed && typeof k !== "function" && body.kind === "variable" && body.variable === variable)
      return block(before, this.cps(init, this.recast(k, changed, true)));
    const rest = (value: B): B =>
      block(variable ? [define(this.variable(variable), value)] : [], this.steps(steps, body, k, at + 1));
    return block(before, this.cps(init, rest));
  }

  private letrec(term: TermOf<Cast, "letrec">, k: Continuation): B {
    const first = term.steps.findIndex(({ init }) => this.captures.mayCapture(init));
    const later = first < 0 ? [] : term.steps.slice(first);
    const cells = later.flatMap(({ variable }) => {
      const cell = variable && { name: variable.name, type: referenceType("Ref", this.type(variable.type)) };
      if (variable && cell) this.cells.set(variable, cell);
      return cell ? define<Cast>(cell, operate("cell", [], cell.type)) : [];
    });
    const steps = this.definitions(term.steps.slice(0, first < 0 ? undefined : first));
    const from = (i: number): B => {
      if (i === later.length) return this.cps(term.body, k);
      const cell = later[i].variable && this.cells.get(later[i].variable);
      return this.cps(later[i].init, (value) =>
        block(cell ? [define<Cast>(undefined, operate("cell-set!", [use(cell), value], UNIT))] : [], from(i + 1)),
      );
    };
    const body = from(0);
    return block(cells, { kind: "letrec", type: body.type, steps, body });
  }

  private repeat(term: TermOf<Cast, "repeat">, k: Continuation): B {
    const [counter, accumulator] = [term.counter, term.accumulator].map(this.variable);
    const [start, end] = ["from", "to"].map((name) => ({ name, type: INT }));
    const bounds = [define<Cast>(start, this.direct(term.from)), define(end, this.direct(term.to))];
    return this.shared(k, term.type, (known) => {
      const loop = { name: "repeat", type: functionType([INT, accumulator.type], resultOf(known.type)) };
      const next = (value: B): B => apply(use(loop), [operate("+", [use(counter), constant(INT, 1n)], INT), value]);
      const round = conditional<Cast>(
        operate("<", [use(counter), use(end)], BOOL),
        this.cps(term.body, next),
        apply(known, [use(accumulator)]),
      );
      const body = apply<Cast>(use(loop), [use(start), this.direct(term.init)]);
      return block(bounds, {
        kind: "letrec",
        type: body.type,
        steps: [define(loop, lambda([counter, accumulator], round))],
        body,
      });
    });
  }
}

/** The functions by which the runtime runs a computation for a host, and makes one of a host's result. */
function bridge(): Definition<Cast> {
  const [computation, value, result] = [computationType(DYN, [DYN, DYN]), DYN, DYN].map((type) => ({
    name: "value",
    type,
  }));
  const k = { name: "κ", type: functionType([DYN], DYN) };
  const run = lambda<Cast>([computation], apply(use(computation), [lambda([result], use(result)), MARK_TERM]));
  const wrap = lambda<Cast>([value], lambda([k, { name: "_", type: MARK }], apply(use(k), [use(value)])));
  return define(undefined, { kind: "operate", type: UNIT, operator: "control-bridge", args: [run, wrap] });
}

export function withoutControl({ term, boundary }: { readonly term: B; readonly boundary: Boundary }): B {
  if (!boundary.hasControl) return term;
  const program = withNamedCallees(term);
  const captures = new Captures(program);
  const result = new Transformer(captures).direct(program) as TermOf<Cast, "letrec">;
  return usesHandles(boundary) && captures.arities.length > 0
    ? { ...result, steps: [...result.steps, bridge()] }
    : result;
}
