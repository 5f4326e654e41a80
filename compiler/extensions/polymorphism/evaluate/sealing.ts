/** The reductions of `inst` and `unpack`, which make seals. λB and λS have them. */

import { mapTypes } from "../../../ir/calculi/substitute.js";
import { block, define, instantiate, type Term, type TermOf } from "../../../ir/calculi/term.js";
import { newVariable, open, replace, substitution } from "../../../ir/types/binders.js";
import { DYN, type Type } from "../../../ir/types/type.js";
import type { SealRules } from "../../../reference/extension-rules.js";
import { withCast } from "../../../reference/reduction.js";
import { asTerm, Bindings, type CastValue, type Value } from "../../../reference/value.js";
import { variableName } from "../../../support/regular.js";

/** A rule's name, and the term to go on with. One that holds only values needs no environment. */
export interface Instance<C> {
  readonly rule: string;
  readonly term: Term<C>;
  readonly environment?: Bindings<C>;
}

/** The seals of one run, which are numbered as they are made. */
export class Sealing<C> {
  private count = 0;

  constructor(private readonly rules: SealRules<C>) {}

  private substitute(body: Term<C>, variables: readonly Type[], keys: readonly Type[]): Term<C> {
    const given = substitution(variables, keys);
    const types = substitution(variables, keys.map(this.rules.typeFor));
    return mapTypes(
      body,
      (type) => replace(type, types),
      (cast) => this.rules.withKeys(cast, given),
      given,
    );
  }

  instantiate({ args, opens, hasKeys, type }: TermOf<C, "inst">, V: Value<C>): Instance<C> {
    const { rules } = this;
    if (!hasKeys && opens.some((arg) => arg !== DYN)) {
      // V A  ⟶  νX:=A. (V X : B ⇒+X B[X := A])
      const number = ++this.count;
      const keys = opens.map((arg, i) =>
        arg === DYN ? DYN : newVariable({ name: variableName(i) + number, hides: args[i] }),
      );
      const made = keys.filter((key) => key !== DYN);
      return {
        rule: "NEW-SEAL",
        term: rules.convert(instantiate(asTerm(V), keys.map(rules.typeFor), keys), made, type, true),
      };
    }
    // (ΛX. M) X  ⟶  M
    if (V.kind === "closure" && V.lambda.kind === "tlambda") {
      const term = this.substitute(V.lambda.body, V.lambda.variables, opens);
      return { rule: "TYPE-β", term, environment: new Bindings(V.environment) };
    }
    if (V.kind !== "cast") throw new Error(`stuck: a ${V.kind} is not polymorphic`);
    // (V : A ⇒ ∀X.B) X  ⟶  V : A ⇒ B          (V : ∀X.A ⇒ ∀X.B) X  ⟶  V X : A ⇒ B
    const generalises = rules.generalises(V);
    const inner = generalises ? asTerm(V.subject) : instantiate(asTerm(V.subject), args, opens);
    return { rule: generalises ? "GENERALISE" : "WRAP-INST", term: rules.partsAt(V, opens).reduce(withCast, inner) };
  }

  /** (unpack (X x (pack A V ∃X.B)) N)  ⟶  νX:=A. (let ([x (V : B[X := A] ⇒-X B)]) N), with the package's casts after the conversion */
  unpack(term: TermOf<C, "unpack">, V: Value<C>, environment: Bindings<C>): Instance<C> {
    const { rules } = this;
    const proxies: CastValue<C>[] = [];
    let bare = V;
    for (; bare.kind === "cast"; bare = bare.subject) proxies.push(bare);
    if (bare.kind !== "package") throw new Error(`stuck: a ${bare.kind} is not a package`);
    const key = newVariable({ name: `${term.witness.variable?.name}${++this.count}`, hides: bare.hidden });
    const hidden = rules.convert(asTerm(bare.content), [key], open(bare.type, [rules.typeFor(key)]), false);
    const init = proxies
      .reverse()
      .flatMap((proxy) => rules.partsAt(proxy, [key]))
      .reduce(withCast, hidden);
    const whole = block([define(term.variable, init)], term.body);
    return { rule: "UNPACK", term: this.substitute(whole, [term.witness], [key]), environment };
  }
}
