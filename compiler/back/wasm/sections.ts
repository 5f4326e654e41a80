/** What Binaryen has no way to do with a finished module: drop some names, add a large section, and measure its functions. */

const HEADER_SIZE = 8;
const CUSTOM_SECTION = 0;
const CODE_SECTION = 10;
const FUNCTION_NAMES = 1;

/** How the content of a custom section starts: its name, which here is short, after its length. */
function headingOf(name: string): Uint8Array {
  return Uint8Array.of(name.length, ...new TextEncoder().encode(name));
}

const NAME_SECTION = headingOf("name");

interface Section {
  readonly id: number;
  readonly content: Uint8Array;
}

class Cursor {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** An unsigned LEB128. */
  number(): number {
    let value = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      value |= (this.bytes[this.at] & 0x7f) << shift;
      more = this.bytes[this.at++] > 0x7f;
    }
    return value;
  }

  /** A size, and that many bytes. */
  sized(): Uint8Array {
    const size = this.number();
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }
}

/** Sections and subsections are both an id, a size and that many bytes. */
function split(bytes: Uint8Array): Section[] {
  const sections: Section[] = [];
  for (const cursor = new Cursor(bytes); cursor.at < bytes.length; )
    sections.push({ id: cursor.number(), content: cursor.sized() });
  return sections;
}

export function measureFunctions(module: Uint8Array): { count: number; mostBytes: number; mostLocals: number } {
  const sizes = { count: 0, mostBytes: 0, mostLocals: 0 };
  for (const { content } of split(module.subarray(HEADER_SIZE)).filter(({ id }) => id === CODE_SECTION)) {
    const functions = new Cursor(content);
    for (let left = functions.number(); left > 0; left--) {
      const code = functions.sized();
      const cursor = new Cursor(code);
      let locals = 0;
      // Each group of locals is a count and a type.
      for (let groups = cursor.number(); groups > 0; groups--, cursor.number()) locals += cursor.number();
      sizes.count++;
      sizes.mostBytes = Math.max(sizes.mostBytes, code.length);
      sizes.mostLocals = Math.max(sizes.mostLocals, locals);
    }
  }
  return sizes;
}

function concatenate(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

function join(prefix: Uint8Array, sections: readonly Section[]): Uint8Array<ArrayBuffer> {
  const pieces = sections.flatMap(({ id, content }) => {
    const head = [id];
    let size = content.length;
    for (; size > 0x7f; size >>>= 7) head.push((size & 0x7f) | 0x80);
    return [Uint8Array.of(...head, size), content];
  });
  return concatenate([prefix, ...pieces]);
}

export function withCustomSection(module: Uint8Array, name: string, data: Uint8Array): Uint8Array<ArrayBuffer> {
  return join(module, [{ id: CUSTOM_SECTION, content: concatenate([headingOf(name), data]) }]);
}

/** Profilers need the names of functions. Those of locals, types and the rest only take space. */
export function keepOnlyFunctionNames(module: Uint8Array): Uint8Array<ArrayBuffer> {
  const sections = split(module.subarray(HEADER_SIZE)).map((section) => {
    const { id, content } = section;
    if (id !== CUSTOM_SECTION || !NAME_SECTION.every((byte, i) => content[i] === byte)) return section;
    const kept = split(content.subarray(NAME_SECTION.length)).filter((names) => names.id === FUNCTION_NAMES);
    return { id, content: join(NAME_SECTION, kept) };
  });
  return join(module.subarray(0, HEADER_SIZE), sections);
}
