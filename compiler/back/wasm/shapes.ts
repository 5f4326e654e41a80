/** Where each field of an object goes, and the shape that tells the runtime so. */

import * as layout from "../../../runtime-as/layout.js";
import { type MonotonicAction, OPEN } from "../../extensions/monotonic/actions.js";
import { isPackage, takesKeys } from "../../extensions/polymorphism/types-keys.js";
import { fieldTypes, LIST, printedName } from "../../ir/types/datatype.js";
import { BOOL, type Constructor, DYN, elementOf, isBox, type Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { type Code, closureTypeOf } from "../lower/closed.js";
import { isPointer, isTraced, kindOf, sizeOf } from "../lower/storage.js";
import { alignUp, record, type Statics } from "./statics.js";

export interface Shape {
  readonly address: number;
  readonly size: number;
  readonly offsets: readonly number[];
}

/** A cell is a tuple of these two fields. */
export const CELL_FILLED = 0;
export const CELL_VALUE = 1;

const CLOSURE_FORMS = [layout.FORM_CLOSURE, layout.FORM_PACKAGE, layout.FORM_POLYMORPHIC];

export class Shapes {
  private readonly constructors = new Map<Type, Shape[]>();
  private readonly byType = new Map<Type, Shape>();

  /** @param printed the polymorphic values that the printer instantiates */
  constructor(
    private readonly statics: Statics,
    private readonly printed: ReadonlySet<Code>,
  ) {}

  /** The shape of a tuple, box or vector. */
  of(type: Type): Shape {
    return cached(this.byType, type, () => {
      if (type.kind !== "Vect")
        return this.fixed(type.kind === "Ref" ? layout.FORM_BOX : layout.FORM_TUPLE, type.parts);
      const element = elementOf(type);
      return this.describe(layout.FORM_VECTOR, sizeOf(element), [element], [layout.VECTOR_ELEMENTS], []);
    });
  }

  /** The shape of a tuple, or of one constructor of a datatype. */
  record(type: Type, ctor: Constructor | undefined): Shape {
    if (!ctor) return this.of(type);
    const known = cached(this.constructors, type, () => []);
    known[ctor.tag] ??= this.fixed(ctor.data === LIST ? layout.FORM_LIST : layout.FORM_DATA, fieldTypes(type, ctor), [
      [layout.SHAPE_NAME, this.statics.text(printedName(ctor))],
      [layout.SHAPE_TAG, ctor.tag],
    ]);
    return known[ctor.tag];
  }

  /** The one object of a constructor that has no fields. */
  constant(type: Type, ctor: Constructor): number {
    return this.statics.constant([this.record(type, ctor).address, 0]);
  }

  /** The layout of a closure that captures values of these types. */
  environment(captures: readonly Type[]): Shape {
    return this.fixed(layout.FORM_CLOSURE, captures);
  }

  /** The same, with what the printer needs to know of a closure. */
  closure(entry: Code): Shape {
    const type = closureTypeOf(entry);
    const captures = entry.captures.map((captured) => captured.type);
    if (!takesKeys(type)) return this.fixed(isPackage(type) ? layout.FORM_PACKAGE : layout.FORM_CLOSURE, captures);
    return this.fixed(layout.FORM_POLYMORPHIC, captures, [
      [layout.SHAPE_KEYS, this.printed.has(entry) ? entry.params.length : 0],
      [layout.SHAPE_RESULT, kindOf(entry.result)],
    ]);
  }

  cell(content: Type): Shape {
    return this.fixed(layout.FORM_TUPLE, [BOOL, content]);
  }

  /** A monotonic box or vector. An open one keeps its list of types before its elements. */
  monotonic(holder: Type, { tag, element }: MonotonicAction): Shape {
    const hidden = Number(tag === OPEN);
    const [size, offset] = [sizeOf(element), layout.VECTOR_ELEMENTS + hidden * layout.WORD_SIZE];
    if (!isBox(holder))
      return this.describe(
        layout.FORM_VECTOR,
        size,
        [element],
        [offset],
        [
          [layout.SHAPE_TAG, tag],
          [layout.SHAPE_HIDDEN, hidden],
        ],
      );
    const [start, end] =
      element === DYN ? [layout.SHAPE_DYNS, layout.SHAPE_DYNS_END] : [layout.SHAPE_POINTERS, layout.SHAPE_POINTERS_END];
    const traced: [number, number][] = isTraced(element)
      ? [
          [start, layout.VECTOR_ELEMENTS],
          [end, offset + size],
        ]
      : [];
    return this.describe(
      layout.FORM_BOX,
      offset + layout.WORD_SIZE,
      [element],
      [offset],
      [[layout.SHAPE_TAG, tag], ...traced],
    );
  }

  private fixed(form: number, fields: readonly Type[], extra: readonly [number, number][] = []): Shape {
    const offsets = fields.map(() => 0);
    let size = CLOSURE_FORMS.includes(form) ? layout.CLOSURE_FIELDS : layout.HEADER_SIZE;
    /** Places some of the fields next, and gives where they start and end. */
    const place = (belongs: (type: Type) => boolean): [number, number] => {
      const start = size;
      fields.forEach((type, i) => {
        if (!belongs(type)) return;
        offsets[i] = size;
        size += sizeOf(type);
      });
      return [start, size];
    };
    const pointers = place(isPointer);
    place((type) => sizeOf(type) < layout.WORD_SIZE && !isPointer(type));
    size = alignUp(size);
    const dyns = place((type) => type === DYN);
    place((type) => sizeOf(type) === layout.WORD_SIZE && type !== DYN);
    return this.describe(form, size, fields, offsets, [
      [layout.SHAPE_POINTERS, pointers[0]],
      [layout.SHAPE_POINTERS_END, pointers[1]],
      [layout.SHAPE_DYNS, dyns[0]],
      [layout.SHAPE_DYNS_END, dyns[1]],
      ...extra,
    ]);
  }

  private describe(
    form: number,
    size: number,
    fields: readonly Type[],
    offsets: readonly number[],
    ranges: readonly [number, number][],
  ): Shape {
    const head = record(layout.SHAPE_FIELDS, [
      [layout.SHAPE_FORM, form],
      [layout.SHAPE_SIZE, size],
      [layout.SHAPE_COUNT, fields.length],
      ...ranges,
    ]);
    const described = fields.map((type, i) => (offsets[i] << layout.FIELD_OFFSET_SHIFT) | kindOf(type));
    return { address: this.statics.constant(head.concat(described)), size, offsets };
  }
}
