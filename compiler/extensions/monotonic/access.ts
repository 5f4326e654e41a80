/** Making, reading and writing the cells that some cast reaches. Only a view that has Dyn in it looks at the tag. */

import type { Cast } from "../../ir/calculi/blame.js";
import type { Label } from "../../ir/calculi/label.js";
import { accessOf, type ReferenceOperation } from "../../ir/calculi/operation.js";
import {
  block,
  conditional,
  constant,
  construct,
  type Definition,
  located,
  named,
  type Term,
  type TermOf,
} from "../../ir/calculi/term.js";
import { CONS, NIL } from "../../ir/types/datatype.js";
import { BOOL, DYN, elementOf, INT, isStatic, type Type, UNIT } from "../../ir/types/type.js";
import { last, present } from "../../support/collections.js";
import { isFirstOrder } from "../contracts/types.js";
import { type MonotonicAction, OPEN } from "./actions.js";
import type { CellTable } from "./cells.js";
import type { Caster } from "./narrow.js";
import {
  type Arm,
  among,
  checkedAct,
  equal,
  ifCons,
  inOrder,
  int,
  looping,
  NUMBERS,
  onOpen,
  openAction,
  tagOf,
} from "./terms.js";
import { type CellTypes, cellType } from "./types.js";

type B = Term<Cast>;
type Operation = TermOf<Cast, "operate"> & ReferenceOperation;

export class Accesses {
  constructor(
    private readonly types: CellTypes,
    private readonly table: CellTable,
    private readonly cast: Caster,
  ) {}

  /** @param term has compiled operands, and `type` is that of its box or vector as written */
  lower(term: Operation, type: Type): B {
    const steps: Definition<Cast>[] = [];
    const args = isStatic(type) ? term.args : term.args.map((arg) => named(arg, steps));
    return located(block(steps, this.access({ ...term, args }, type)), term.span);
  }

  private access(operation: Operation, type: Type): B {
    switch (accessOf(operation.operator)) {
      case "make":
        return this.make(operation, type);
      case "read":
        return this.read(operation, type);
      case "write":
        return this.write(operation, type);
      case "length":
        return this.byTag(
          operation.args[0],
          type,
          (own) => this.on(own, "length", operation, INT),
          () => onOpen("length", operation.args, INT),
        );
    }
  }

  private on(
    own: Type,
    kind: MonotonicAction["kind"],
    { args, span }: Pick<Operation, "args" | "span">,
    result: Type,
  ): B {
    return checkedAct(
      { kind, tag: this.table.numberOf(own), element: this.types.of(elementOf(own)) },
      args,
      result,
      span,
    );
  }

  private byTag(cell: B, type: Type, ifSettled: (own: Type) => B, ifOpen: () => B): B {
    const { table } = this;
    if (isStatic(type)) return ifSettled(type);
    const arms = table.settledTypes(type).map((own): Arm => [[table.numberOf(own)], ifSettled(own)]);
    return among(tagOf(cell), table.canBeOpen(type) || arms.length === 0 ? [...arms, [[OPEN], ifOpen()]] : arms);
  }

  private make({ args: given, span, label }: Operation, type: Type): B {
    // Only the library makes a vector with no operands, which is empty.
    const args = given.length > 0 ? given : [int(0)];
    if (isStatic(type)) return this.on(type, "make", { args, span }, cellType(type));
    const element = elementOf(type);
    const steps: Definition<Cast>[] = [];
    const operands =
      given.length > 0 ? args.with(-1, this.cast(last(args), element, DYN, present(label, "label"))) : args;
    const cell = named(checkedAct(openAction("make"), operands, cellType(type), span), steps, "cell");
    const none = construct<Cast>(NIL, [], NUMBERS);
    const listed = element === DYN ? none : construct(CONS, [int(this.table.numberOf(type)), none], NUMBERS);
    return block(steps, inOrder(onOpen("set-types!", [cell, listed], UNIT), cell));
  }

  /** Casts a Dyn through each of these types that an open cell lists. */
  private through(listed: readonly Type[], cell: B, value: B, label: Label): B {
    if (listed.length === 0) return value;
    return looping(label.span, [value, onOpen("types", [cell], NUMBERS)], DYN, (again, dyn, list) => {
      const arms = listed.map(
        (own): Arm => [
          [this.table.numberOf(own)],
          this.cast(this.cast(dyn, DYN, elementOf(own), label), elementOf(own), DYN, label),
        ],
      );
      return ifCons(list, (first, rest) => again(among(first, [...arms, [[], dyn]]), rest), dyn);
    });
  }

  private read(operation: Operation, type: Type): B {
    const { args, span } = operation;
    const label = present(operation.label, "label");
    const viewed = (value: B, from: Type): B => this.cast(value, from, elementOf(type), label);
    // A function that is read must still be given what the cell's type asks for, and the reader answers for that.
    const watched = this.table.listedTypes(type).filter((own) => !isFirstOrder(elementOf(own)));
    return this.byTag(
      args[0],
      type,
      (own) => viewed(this.on(own, "read", operation, this.types.of(elementOf(own))), elementOf(own)),
      () => viewed(this.through(watched, args[0], checkedAct(openAction("read"), args, DYN, span), label), DYN),
    );
  }

  private write(operation: Operation, type: Type): B {
    const { args, span } = operation;
    const label = present(operation.label, "label");
    const [cell] = args;
    const element = elementOf(type);
    const listed = this.table.listedTypes(type);
    const store = (value: B, ifOpen: (dyn: B) => B): B =>
      this.byTag(
        cell,
        type,
        (own) =>
          this.on(own, "write", { args: args.with(-1, this.cast(value, element, elementOf(own), label)), span }, UNIT),
        () => ifOpen(this.cast(value, element, DYN, label)),
      );
    const storeOpen = (dyn: B): B => checkedAct(openAction("write"), args.with(-1, dyn), UNIT, span);
    if (isStatic(type) || listed.length === 0) return store(last(args), storeOpen);
    // The value may hold the cell, so that casting it makes the cell's type more precise. Then the write starts again.
    const newest = (steps: Definition<Cast>[]): B =>
      named(
        ifCons(named(onOpen("types", [cell], NUMBERS), steps), (first) => first, int(OPEN)),
        steps,
      );
    return looping(span, [last(args)], UNIT, (again, value) =>
      store(value, (given) => {
        const steps: Definition<Cast>[] = [];
        const later: Definition<Cast>[] = [];
        const before = newest(steps);
        const dyn = named(this.through(listed, cell, given, label), steps);
        const isSame = conditional(
          equal(tagOf(cell), int(OPEN)),
          block(later, equal(before, newest(later))),
          constant(BOOL, false),
        );
        return block(steps, conditional(isSame, storeOpen(dyn), again(this.cast(dyn, DYN, element, label))));
      }),
    );
  }
}
