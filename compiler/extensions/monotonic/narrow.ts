/**
 * The guards that make a cell's type more precise. One changes the type at once and puts the elements on a queue, so a
 * cast of a cyclic heap ends, and one of a long chain takes no stack. The queue is empty whenever the program runs.
 */

import type { Cast } from "../../ir/calculi/blame.js";
import type { Label } from "../../ir/calculi/label.js";
import {
  apply,
  block,
  conditional,
  constant,
  construct,
  type Definition,
  define,
  lambda,
  named,
  operate,
  refute,
  type Term,
  UNIT_TERM,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { CONS, dataType, LIST, NIL } from "../../ir/types/datatype.js";
import { showType } from "../../ir/types/show.js";
import { isNaiveSubtype } from "../../ir/types/subtyping.js";
import {
  BOOL,
  DYN,
  elementOf,
  functionType,
  INT,
  isBox,
  isStatic,
  referenceType,
  STRING,
  type Type,
  UNIT,
} from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { OPEN } from "./actions.js";
import type { CellTable } from "./cells.js";
import { act, among, equal, forEachIndex, ifCons, inOrder, int, looping, NUMBERS, onOpen, tagOf } from "./terms.js";
import { type CellTypes, cellType } from "./types.js";

type B = Term<Cast>;

/** Casts a compiled term between two types as they were written. */
export type Caster = (term: B, from: Type, to: Type, label: Label) => B;

const YES = constant(BOOL, true);
const NO = constant(BOOL, false);
const JOB = functionType([], UNIT);
const JOBS = dataType(LIST, [JOB]);
const SPOILT = "an earlier call failed in the middle of a monotonic cast, so this instance cannot be used again";

/** What adding a type to an open cell's list comes to. */
const COVERED = 0;
const ADDED = 1;
const CONFLICT = 2;

export class Narrower {
  readonly functions: Definition<Cast>[] = [];
  readonly work: (() => void)[] = [];
  private readonly made = new Map<string, Variable>();
  private readonly queue: Variable = { name: "queue", type: referenceType("Ref", JOBS) };
  private readonly isBusy: Variable = { name: "busy", type: referenceType("Ref", BOOL) };

  constructor(
    private readonly types: CellTypes,
    private readonly table: CellTable,
    private readonly cast: Caster,
  ) {}

  /** The variables that the functions share. */
  get state(): Definition<Cast>[] {
    return [
      define<Cast>(this.queue, operate("box", [construct(NIL, [], JOBS)], this.queue.type)),
      define<Cast>(this.isBusy, operate("box", [NO], this.isBusy.type)),
    ];
  }

  /** Blame can leave cells half refined, so a host's later calls must not run. */
  unlessSpoilt(body: B, label: Label): B {
    return conditional(
      operate("unbox", [use(this.isBusy)], BOOL),
      operate("error", [constant(STRING, SPOILT)], body.type, label.span),
      body,
    );
  }

  private once(name: string, key: string, param: Type, result: Type, body: (argument: B) => B): B {
    const known = this.made.get(name + key);
    if (known) return use(known);
    const variable = { name, type: functionType([param], result) };
    const argument = { name: "x", type: param };
    this.made.set(name + key, variable);
    this.work.push(() => this.functions.push(define(variable, lambda([argument], body(use(argument))))));
    return use(variable);
  }

  /** The guard of a cast to a monotonic type. It blames the cell itself, and so always gives #t. */
  guard(type: Type, label: Label): B {
    const { table } = this;
    return this.once("refine", `${type.id},${label.id}`, cellType(type), BOOL, (cell) => {
      const conflict = refute(cell, label, `a cell that can be ${showType(type)}`, BOOL);
      const { span } = label;
      const refine = (): B =>
        inOrder(apply(this.schedule(span), [lambda([], this.recast(cell, type, label))], span), YES);
      const open = table.canBeOpen(type)
        ? among(apply(this.addType(type, span), [cell], span), [
            [[COVERED], YES],
            [[ADDED], refine()],
            [[], conflict],
          ])
        : conflict;
      return among(tagOf(cell), [
        [table.settledTypes(type).map(table.numberOf), YES],
        [[OPEN], open],
        [[], conflict],
      ]);
    });
  }

  /** The function that adds a type to an open cell's list. All casts share it, and it has the place of the first. */
  private addType(type: Type, span: Span): B {
    const { table } = this;
    return this.once("admit", `${type.id}`, cellType(type), INT, (cell) => {
      const candidates = table.consistentWith(type);
      const covering = candidates.filter((other) => isNaiveSubtype(other, type)).map(table.numberOf);
      const others = candidates.filter((other) => !isNaiveSubtype(other, type)).map(table.numberOf);
      const longer = construct(CONS, [int(table.numberOf(type)), onOpen("types", [cell], NUMBERS)], NUMBERS);
      return looping(span, [onOpen("types", [cell], NUMBERS)], INT, (again, list) =>
        ifCons(
          list,
          (first, rest) =>
            among(first, [
              [covering, int(COVERED)],
              [others, again(rest)],
              [[], int(CONFLICT)],
            ]),
          inOrder(onOpen("set-types!", [cell, longer], UNIT), int(ADDED)),
        ),
      );
    });
  }

  /** Casts the elements of an open cell. If it has been settled since, that has done more. */
  private recast(cell: B, type: Type, label: Label): B {
    const element = elementOf(type);
    const length = isBox(type) ? [] : [onOpen("length", [cell], INT)];
    const forEach = (body: (index: B[], value: B) => B): B => {
      const at = (index: B[]): B => body(index, this.cast(onOpen("read", [cell, ...index], DYN), DYN, element, label));
      return isBox(type) ? at([]) : forEachIndex(length[0], (index) => at([index]));
    };
    if (!isStatic(type)) {
      const all = forEach((index, value) =>
        onOpen("write", [cell, ...index, this.cast(value, element, DYN, label)], UNIT),
      );
      return conditional(equal(tagOf(cell), int(OPEN)), all, UNIT_TERM);
    }
    const steps: Definition<Cast>[] = [];
    const layout = { tag: this.table.numberOf(type), element: this.types.of(element) };
    const copy = named(act({ kind: "make", ...layout }, length, cell.type), steps, "copy");
    const all = forEach((index, value) => act({ kind: "write", ...layout }, [copy, ...index, value], UNIT));
    return block(steps, inOrder(all, act({ kind: "become", ...layout }, [cell, copy], UNIT)));
  }

  /** The function that adds a job, and unless that happens within another, does them all. It too is shared. */
  private schedule(span: Span): B {
    const queue = use<Cast>(this.queue);
    const isBusy = use<Cast>(this.isBusy);
    const set = (box: B, value: B): B => operate("box-set!", [box, value], UNIT);
    const jobs: B = operate("unbox", [queue], JOBS);
    return this.once("schedule", "", JOB, UNIT, (job) => {
      const drain = looping(span, [jobs], UNIT, (again, list) =>
        ifCons(list, (first, rest) => inOrder(set(queue, rest), apply(first, [], span), again(jobs)), set(isBusy, NO)),
      );
      return inOrder(
        set(queue, construct(CONS, [job, jobs], JOBS)),
        conditional(operate("unbox", [isBusy], BOOL), UNIT_TERM, inOrder(set(isBusy, YES), drain)),
      );
    });
  }
}
