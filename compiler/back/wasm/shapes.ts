/** Where each field of an object goes, and the shape that tells the runtime so. */

import * as layout from "../../../runtime-as/layout.js";
import { LIST, printedName } from "../../ir/types/datatype.js";
import type { Constructor } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { BOOL, type CoreType, DYN, elementOf, fieldTypes } from "../core/types.js";
import type { Code } from "../lower/closed.js";
import type { ExtensionNeeds } from "../lower/extensions.js";
import { isPointer, kindOf, sizeOf } from "../lower/storage.js";
import { specialClosureForm } from "./extension-data.js";
import { alignUp, type Details, record, type ShapeForm, type Statics } from "./statics.js";

export interface Shape {
  readonly address: number;
  readonly size: number;
  readonly offsets: readonly number[];
}

/** A cell is a tuple of these two fields. */
export const CELL_FILLED = 0;
export const CELL_VALUE = 1;

const FUNCTION_FORM: ShapeForm = { form: layout.FORM_CLOSURE };

export class Shapes {
  private readonly constructors = new Map<CoreType, Shape[]>();
  private readonly byType = new Map<CoreType, Shape>();

  constructor(
    private readonly statics: Statics,
    private readonly extensions: ExtensionNeeds,
  ) {}

  /** The shape of a tuple, box or vector. */
  of(type: CoreType): Shape {
    return cached(this.byType, type, () => {
      if (type.kind !== "Vect")
        return this.fixed({ form: type.kind === "Ref" ? layout.FORM_BOX : layout.FORM_TUPLE }, type.parts);
      const element = elementOf(type);
      return this.describe({ form: layout.FORM_VECTOR }, sizeOf(element), [element], [layout.VECTOR_ELEMENTS]);
    });
  }

  /** The shape of a tuple, or of one constructor of a datatype. */
  record(type: CoreType, ctor: Constructor | undefined): Shape {
    if (!ctor) return this.of(type);
    const known = cached(this.constructors, type, () => []);
    known[ctor.tag] ??= this.fixed(this.formOf(ctor), fieldTypes(type, ctor));
    return known[ctor.tag];
  }

  private formOf(ctor: Constructor): ShapeForm {
    const details: Details = [
      [layout.SHAPE_NAME, this.statics.text(printedName(ctor))],
      [layout.SHAPE_TAG, ctor.tag],
    ];
    return { form: ctor.data === LIST ? layout.FORM_LIST : layout.FORM_DATA, details };
  }

  /** The address of the shape of a proxy for a value of this constructor. */
  proxy({ tag }: Constructor): number {
    const details: Details = [
      [layout.SHAPE_POINTERS, layout.PROXY_TARGET],
      [layout.SHAPE_POINTERS_END, layout.PROXY_COERCION],
      [layout.SHAPE_TAG, tag],
    ];
    return this.describe({ form: layout.FORM_PROXY, details }, layout.PROXY_SIZE, [], []).address;
  }

  /** The one object of a constructor that has no fields. */
  constant(type: CoreType, ctor: Constructor): number {
    return this.statics.constant([this.record(type, ctor).address, 0]);
  }

  /** The layout of a closure that captures values of these types. */
  environment(captures: readonly CoreType[]): Shape {
    return this.fixed(FUNCTION_FORM, captures, layout.CLOSURE_FIELDS);
  }

  /** The same, with what the printer needs to know of a closure. */
  closure(entry: Code): Shape {
    const captures = entry.captures.map((captured) => captured.type);
    return this.fixed(specialClosureForm(entry, this.extensions) ?? FUNCTION_FORM, captures, layout.CLOSURE_FIELDS);
  }

  cell(content: CoreType): Shape {
    return this.fixed({ form: layout.FORM_TUPLE }, [BOOL, content]);
  }

  /** Lays out fields after a header, so that those of each kind that the collector follows are together. */
  private fixed({ form, details = [] }: ShapeForm, fields: readonly CoreType[], header = layout.HEADER_SIZE): Shape {
    const offsets = fields.map(() => 0);
    let size = header;
    /** Places some of the fields next, and gives where they start and end. */
    const place = (belongs: (type: CoreType) => boolean): { start: number; end: number } => {
      const start = size;
      fields.forEach((type, i) => {
        if (!belongs(type)) return;
        offsets[i] = size;
        size += sizeOf(type);
      });
      return { start, end: size };
    };
    const pointers = place(isPointer);
    place((type) => sizeOf(type) < layout.WORD_SIZE && !isPointer(type));
    size = alignUp(size);
    const dyns = place((type) => type === DYN);
    place((type) => sizeOf(type) === layout.WORD_SIZE && type !== DYN);
    const ranges: Details = [
      [layout.SHAPE_POINTERS, pointers.start],
      [layout.SHAPE_POINTERS_END, pointers.end],
      [layout.SHAPE_DYNS, dyns.start],
      [layout.SHAPE_DYNS_END, dyns.end],
    ];
    return this.describe({ form, details: ranges.concat(details) }, size, fields, offsets);
  }

  /** The shape of an object whose fields have been placed. For a vector, `size` is that of one element. */
  describe(
    { form, details = [] }: ShapeForm,
    size: number,
    fields: readonly CoreType[],
    offsets: readonly number[],
  ): Shape {
    const head = record(layout.SHAPE_FIELDS, [
      [layout.SHAPE_FORM, form],
      [layout.SHAPE_SIZE, size],
      [layout.SHAPE_COUNT, fields.length],
      ...details,
    ]);
    const described = fields.map((type, i) => (offsets[i] << layout.FIELD_OFFSET_SHIFT) | kindOf(type));
    return { address: this.statics.constant(head.concat(described)), size, offsets };
  }
}
