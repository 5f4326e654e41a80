/** A program's static data: its globals, shapes, closures that capture nothing, texts and sites. */

import * as layout from "../../../runtime-as/layout.js";
import type { Label } from "../../ir/calculi/label.js";
import { showSealer } from "../../ir/failure.js";
import { originOf } from "../../ir/types/datatype.js";
import type { Datatype, Type } from "../../ir/types/type.js";
import { quote } from "../../report/quote.js";
import { type Span, siteOf } from "../../report/source.js";
import { cached, present } from "../../support/collections.js";
import type { CoreVariable } from "../core/term.js";
import { groundCode, isTraced } from "../lower/storage.js";
import type { Segment } from "./image.js";

export function alignUp(size: number, alignment = layout.WORD_SIZE): number {
  return Math.ceil(size / alignment) * alignment;
}

/** Some of the 32-bit words of a record. */
export type Details = readonly (readonly [offset: number, value: number])[];

/** What kind of object a shape is for, with the words of the shape that only that kind has. */
export interface ShapeForm {
  readonly form: number;
  readonly details?: Details;
}

/** All the words of a record, with 0 for those that are not given. */
export function record(size: number, fields: Details): number[] {
  const words = Array<number>(size / 4).fill(0);
  for (const [offset, value] of fields) words[offset / 4] = value;
  return words;
}

function bytesOf(words: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * words.length));
  for (let i = 0; i < words.length; i++) view.setUint32(4 * i, words[i], true);
  return new Uint8Array(view.buffer);
}

export class Statics {
  private readonly globals: ReadonlyMap<CoreVariable, number>;
  private readonly control: [offset: number, value: number][];
  private readonly start: number;
  private readonly words: number[] = [];
  private readonly addresses = new Map<string, number>();
  private readonly siteIndices = new Map<object, Map<string | undefined, number>>();
  private readonly datatypes: (Datatype | undefined)[] = [];
  private readonly sites: number[][] = [];

  /** @param runtimeEnd the first address past the runtime's own data */
  constructor(globals: readonly CoreVariable[], runtimeEnd: number) {
    const first = alignUp(runtimeEnd);
    const traced = globals.filter(({ type }) => isTraced(type));
    const ordered = traced.concat(globals.filter(({ type }) => !isTraced(type)));
    this.globals = new Map(ordered.map((global, i) => [global, first + i * layout.WORD_SIZE]));
    this.start = first + ordered.length * layout.WORD_SIZE;
    this.control = [
      [layout.CONTROL_GLOBALS, first],
      [layout.CONTROL_GLOBALS_END, first + traced.length * layout.WORD_SIZE],
    ];
  }

  /** A global takes one word, and holds a pointer as the root stack does. */
  global(variable: CoreVariable): number {
    return present(this.globals.get(variable), "global");
  }

  /** The address of these words, which never change. */
  constant(words: readonly number[]): number {
    return cached(this.addresses, words.join(), () => this.append(words));
  }

  append(words: readonly number[]): number {
    const address = this.start + 4 * this.words.length;
    for (const word of words) this.words.push(word);
    if (this.words.length % 2 === 1) this.words.push(0);
    return address;
  }

  private appendBytes(head: readonly number[], bytes: Uint8Array): number {
    const padded = new DataView(new ArrayBuffer(alignUp(bytes.length, 4)));
    new Uint8Array(padded.buffer).set(bytes);
    return this.append(
      head.concat(Array.from({ length: padded.byteLength / 4 }, (_, i) => padded.getUint32(4 * i, true))),
    );
  }

  /** Text for the runtime's messages. */
  text(text: string): number {
    return cached(this.addresses, `"${text}`, () => {
      const bytes = new TextEncoder().encode(text);
      return this.appendBytes([bytes.length], bytes);
    });
  }

  /** A string of the language, with one of the runtime's two shapes for strings. */
  string(text: string, shapeFor: (isNarrow: boolean) => number): number {
    return cached(this.addresses, `'${text}`, () => {
      const codes = Array.from(text, (character) => character.codePointAt(0) ?? 0);
      const isNarrow = codes.every((code) => code <= layout.LAST_NARROW_CHAR);
      return this.appendBytes([shapeFor(isNarrow), codes.length], isNarrow ? Uint8Array.from(codes) : bytesOf(codes));
    });
  }

  /** The number of a type's ground type, for a tag or a message. */
  ground(type: Type): number {
    if (type.data) this.datatypes[type.data.number] = type.data;
    return groundCode(type);
  }

  /** The index of a place where a run-time error may be reported. */
  site(span: Span, name?: string, owner: object = span): number {
    const byName = cached(this.siteIndices, owner, () => new Map());
    return cached(byName, name, () => {
      const { file, line, column, width } = siteOf(span);
      const site = record(layout.SITE_SIZE, [
        [layout.SITE_FILE, this.text(file)],
        [layout.SITE_LINE, line],
        [layout.SITE_COLUMN, column],
        [layout.SITE_WIDTH, width],
        [layout.SITE_NAME, name === undefined ? 0 : this.text(name)],
      ]);
      this.sites.push(site);
      return this.sites.length - 1;
    });
  }

  label(label: Label): number {
    const positive = label.positive ? label : label.complement;
    const written = label.name === undefined ? undefined : quote(label.name);
    const name = label.isCheck ? "" : written;
    return 2 * this.site(label.span, name, positive) + (label.positive ? 0 : 1);
  }

  /** One more than the index of a site whose name says where a value was sealed, or 0 for none. */
  sealer(label: Label | undefined): number {
    return label ? 1 + this.site(label.span, showSealer(label.span), label.complement) : 0;
  }

  setControl(offset: number, value: number): void {
    this.control.push([offset, value]);
  }

  /** Only a datatype that shares its name needs its origin. */
  private describeDatatypes(): number[] {
    const counts = new Map<string, number>();
    for (const data of this.datatypes) if (data) counts.set(data.name, (counts.get(data.name) ?? 0) + 1);
    return Array.from(this.datatypes).flatMap((data) =>
      record(
        layout.DATATYPE_NAMES_SIZE,
        data
          ? [
              [layout.DATATYPE_NAME, this.text(data.name)],
              [layout.DATATYPE_ORIGIN, counts.get(data.name) === 1 ? 0 : this.text(originOf(data))],
            ]
          : [],
      ),
    );
  }

  /** The data, and the address where it ends. Nothing may be added afterwards. */
  finish(): { readonly segments: Segment[]; readonly end: number } {
    this.setControl(layout.CONTROL_SITES, this.append(this.sites.flat()));
    this.setControl(layout.CONTROL_DATATYPES, this.append(this.describeDatatypes()));
    const end = this.append([]);
    this.setControl(layout.CONTROL_STATIC_END, end);
    const control = record(layout.CONTROL_END, this.control);
    const segments = [
      { address: 0, bytes: bytesOf(control) },
      { address: this.start, bytes: bytesOf(this.words) },
    ];
    return { segments, end };
  }
}
