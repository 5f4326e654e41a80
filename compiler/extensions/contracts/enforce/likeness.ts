/**
 * Casts between a `#:like` datatype and its base (section 4.1.1 of Sekiyama's thesis). A value takes the first
 * constructor like its own whose fields all pass, so a field is only attempted: where a cast would blame at once,
 * an attempt gives up instead.
 */

import { assume, partCast } from "../../../front/check/conform.js";
import type { CheckOperand, TermB } from "../../../front/check/expectation.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { BULLET } from "../../../ir/calculi/label.js";
import {
  apply,
  block,
  conditional,
  construct,
  define,
  operate,
  refute,
  use,
  type Variable,
} from "../../../ir/calculi/term.js";
import { freeIn, replace, substitution } from "../../../ir/types/binders.js";
import { fieldTypes } from "../../../ir/types/datatype.js";
import { groundOf } from "../../../ir/types/ground.js";
import { showType } from "../../../ir/types/show.js";
import {
  BOOL,
  type Constructor,
  DYN,
  type FieldContracts,
  isCompound,
  isQuantified,
  referenceType,
  type Type,
  UNIT,
} from "../../../ir/types/type.js";
import { cached, last, present } from "../../../support/collections.js";
import { constructFrom } from "../check/constructors.js";
import { inOrderOfNeed } from "../check/dependent.js";
import { PREDICATE, predicateOf, termArguments, valueOfIndex } from "../check/indices.js";
import { normal } from "../check/symbolic.js";
import {
  baseFields,
  baseOf,
  freshBody,
  isFirstOrder,
  likeType,
  mentions,
  representation,
  UNKNOWN,
  withoutContracts,
  withoutContractsOn,
  withoutDependencies,
  withoutOuterRefinements,
  writtenFields,
} from "../types.js";
import type { Site } from "./build.js";
import {
  eachInTurn,
  fieldOf,
  lambdaOver,
  type Named,
  naming,
  none,
  onConstructor,
  onOption,
  optionOf,
  readingFields,
  some,
} from "./build.js";
import { leavesSafely } from "./marks.js";

/** What to do with the value if an attempt succeeds. It is asked for once. */
type Next = (named: Named) => TermB;
/** What to do if it does not. */
type Otherwise = () => TermB;

export function predicateFor(type: Type, { once, checker }: Site): TermB {
  return once({ name: "predicate", about: [type], params: [type.parts[0]], result: BOOL }, () =>
    predicateOf(type, checker),
  );
}

function attempt(given: Named, to: Type, site: Site, next: Next, otherwise: Otherwise): TermB {
  const { value } = given;
  const from = value.type;
  const via = (term: TermB): TermB => naming(term, site, (named) => attempt(named, to, site, next, otherwise));
  const ifSome = (option: TermB): TermB =>
    onOption(option, site, (content) => naming(assume(content, to), site, next), otherwise);
  if (normal(from) === normal(to)) return next(given);
  if (to.kind === "Refine") {
    const tested: Next = (named) =>
      conditional(
        apply(predicateFor(to, site), [named.value]),
        naming(assume(named.value, to), site, next),
        otherwise(),
      );
    return attempt(given, to.parts[0], site, tested, otherwise);
  }
  if (from.kind === "Refine") return via(assume(value, from.parts[0]));
  if (from.kind === "Like") return via(partCast(value, baseOf(from), site.label));
  if (to.kind === "Like")
    return attempt(given, baseOf(to), site, (named) => ifSome(attemptLike(named.value, to, site)), otherwise);
  const shape = withoutContracts(to);
  if (from === DYN && to !== DYN && !isQuantified(shape)) {
    const test = { ground: groundOf(shape), anySize: false };
    const isOfKind: TermB = { kind: "operate", type: BOOL, operator: "is?", args: [value], test };
    return conditional(isOfKind, via(partCast(value, test.ground, BULLET)), otherwise());
  }
  const isEager =
    (shape.kind === "Tuple" || shape.kind === "Data") &&
    withoutContracts(from).kind === shape.kind &&
    isCompound(shape);
  if (!isEager) return naming(partCast(value, to, site.label), site, next);
  if (from.kind === "Dependent") return via(partCast(value, withoutDependencies(from), site.label));
  const wanted = { name: "attempt", about: [from, to], label: site.label, params: [from], result: optionOf(to) };
  return ifSome(
    apply(
      site.once(wanted, () => lambdaOver([from], site, ([whole]) => attemptRecord(whole.value, to, site))),
      [value],
    ),
  );
}

/** A tuple, or a value of a plain datatype. Gives an Option. */
function attemptRecord(value: TermB, to: Type, site: Site): TermB {
  const { variables, body } = freshBody(to);
  const given = new Map<Type, Type>();
  const record = (ctor?: Constructor): TermB =>
    eachInTurn<number, TermB>(
      [...fieldTypes(body, ctor).keys()],
      (i, next) =>
        naming(fieldOf(value, ctor, i, fieldTypes(value.type, ctor)[i]), site, (field) => {
          const passed: Next = (named) => {
            if (variables[i]) given.set(variables[i], named.index);
            return next(named.value);
          };
          return attempt(field, replace(fieldTypes(body, ctor)[i], given), site, passed, () => none(to));
        }),
      (fields) => some(construct(ctor, fields, to)),
    );
  return to.data ? onConstructor(value, record, () => none(to)) : record();
}

/** The constructors that are like one, as they are tried on one value. */
class Choice {
  /** An attempt on a field that several of them would make is made once, and its result kept in a box. */
  private readonly boxes = new Map<string, Variable>();

  /** @param own the datatype, with variables for its parameters */
  constructor(
    private readonly own: Type,
    private readonly fields: readonly Named[],
    private readonly site: Site,
  ) {}

  among(candidates: readonly Constructor[]): TermB {
    const tried = candidates.map((ctor) =>
      this.candidate(ctor, present(ctor.contracts, "contracts"), candidates.length > 1),
    );
    const orElse = (rest: TermB, option: TermB): TermB =>
      naming(option, this.site, ({ value }) =>
        onOption(
          value,
          this.site,
          () => value,
          () => rest,
        ),
      );
    const first = tried.length === 0 ? none(this.own) : tried.reduceRight(orElse);
    const steps = [...this.boxes.values()].map((box) =>
      define<Cast>(box, operate("box", [none(box.type.parts[0].parts[0])], box.type)),
    );
    return block(steps, first);
  }

  private candidate(ctor: Constructor, { names, baseNames, conditions }: FieldContracts, shares: boolean): TermB {
    const { own, fields, site } = this;
    const types = writtenFields(own, ctor);
    const given = new Map([
      ...substitution(ctor.data.like?.terms ?? [], own.parts),
      ...substitution(
        baseNames,
        fields.map(({ index }) => index),
      ),
    ]);
    const fail = (): TermB => none(own);
    const waiting = [...conditions];
    const afterConditions = (count: number, rest: () => TermB): TermB => {
      const due = waiting[0]?.after <= count ? waiting.shift() : undefined;
      if (!due) return rest();
      const test = valueOfIndex(replace(due.test, given), site.checker, PREDICATE);
      return conditional(test, afterConditions(count, rest), fail());
    };
    const values: TermB[] = [];
    const field = (i: number, next: (result: number) => TermB): TermB => {
      const type = replace(types[i], given);
      const passed: Next = (named) => {
        const isUnchanged = representation(type) === representation(fields[i].value.type) && isFirstOrder(type);
        given.set(names[i], (isUnchanged ? fields[i] : named).index);
        values[i] = named.value;
        return next(i);
      };
      const core = withoutOuterRefinements(type);
      const ownIndices = [...given.values()].filter((index) => !this.isCommon(index));
      const isShared = shares && core.kind === "Like" && !mentions(core, ownIndices);
      if (!isShared) return attempt(fields[i], type, site, passed, fail);
      return onOption(
        this.remembered(i, core),
        site,
        (content) => naming(content, site, (named) => attempt(named, type, site, passed, fail)),
        fail,
      );
    };
    // A field that is taken out of turn waits for no condition that is written after the first field still to come.
    const step = (i: number, next: (result: number) => TermB): TermB =>
      afterConditions(
        types.findIndex((_, j) => !values[j]),
        () => field(i, next),
      );
    return eachInTurn(inOrderOfNeed(names, types), step, () =>
      afterConditions(types.length, () => some(construct(ctor, values, own))),
    );
  }

  private isCommon(index: Type): boolean {
    return this.own.parts.includes(index) || this.fields.some((field) => field.index === index);
  }

  /** Gives an Option. */
  private remembered(i: number, to: Type): TermB {
    const { site } = this;
    const content = optionOf(optionOf(to));
    const box = use<Cast>(
      cached(this.boxes, `${i},${normal(to).id}`, () => ({ name: "tried", type: referenceType("Ref", content) })),
    );
    const afresh = (): TermB =>
      naming(
        attempt(
          this.fields[i],
          to,
          site,
          ({ value }) => some(value),
          () => none(to),
        ),
        site,
        ({ value }) => block([define<Cast>(undefined, operate("box-set!", [box, some(value)], UNIT))], value),
      );
    return onOption(operate("unbox", [box], content), site, (known) => known, afresh);
  }
}

/** Calls the datatype's one function for this, which takes its term parameters and then the value. */
function throughDatatype(
  name: string,
  value: TermB,
  type: Type,
  takesTerms: boolean,
  result: Type,
  site: Site,
  body: (own: Type, value: TermB) => TermB,
): TermB {
  const data = present(type.data, "datatype");
  const terms = takesTerms ? (data.like?.termTypes ?? []) : [];
  const params = [...terms, name === "leave" ? representation(type) : baseOf(type)];
  const wanted = {
    name: `${name}-${data.name}`,
    about: [representation(type)],
    label: leavesSafely(data) ? undefined : site.label,
    params,
    result,
  };
  const names = takesTerms ? data.like?.terms.map(showType) : [];
  const overParams = (given: readonly Named[]): TermB => {
    const indices = given.slice(0, -1).map(({ index }) => index);
    return body(takesTerms ? likeType(data, indices) : likeType(data), last(given).value);
  };
  const made = site.once(wanted, () => lambdaOver(params, site, overParams, names));
  const args = takesTerms ? termArguments(type, site.checker) : [];
  return apply(made, [...args, value]);
}

/** Gives an Option. */
function attemptLike(value: TermB, type: Type, site: Site): TermB {
  if (freeIn(type).has(UNKNOWN)) return none(type);
  return throughDatatype("attempt", value, type, true, optionOf(representation(type)), site, (own, whole) => {
    const data = present(own.data, "datatype");
    const choose = (base: Constructor): TermB => {
      const names = base.contracts?.names ?? [];
      const reading = { subject: whole, ctor: base, names, types: baseFields(data, base, names) };
      const candidates = data.constructors.filter(({ contracts }) => contracts?.base === base);
      return readingFields(reading, [...base.fields.keys()], site, (fields) =>
        new Choice(own, fields, site).among(candidates),
      );
    };
    return onConstructor(whole, choose, () => none(own));
  });
}

export function enterLike(value: TermB, type: Type, site: Site): TermB {
  return onOption(
    attemptLike(value, type, site),
    site,
    (content) => content,
    () => refute(value, site.label, showType(type), type),
  );
}

export function leaveLike(value: TermB, type: Type, site: Site): TermB {
  const base = baseOf(type);
  const takesTerms = !isFirstOrder(type);
  // Such a type is only met under a pattern that matches nothing.
  if (takesTerms && freeIn(type).has(UNKNOWN)) return refute(value, site.label, showType(base), base);
  return throughDatatype("leave", value, type, takesTerms, base, site, (own, whole) => {
    const rebuilt = (ctor: Constructor): TermB => {
      const { names, base: like } = present(ctor.contracts, "contracts");
      const target = present(like, "base");
      const types = writtenFields(own, ctor).map((field) =>
        takesTerms ? field : withoutContractsOn(field, [UNKNOWN, ...names], true),
      );
      return readingFields({ subject: whole, ctor, names, types }, inOrderOfNeed(names, types), site, (fields) => {
        const check: CheckOperand = (i, wanted) => partCast(fields[i].value, wanted, site.label);
        return constructFrom(target, base, check, site.label, site.checker);
      });
    };
    return onConstructor(whole, rebuilt, () => refute(whole, site.label, showType(base), base));
  });
}
