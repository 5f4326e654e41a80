/** The one edit to a finished module that Binaryen has no option for. */

const HEADER_SIZE = 8;
const CUSTOM_SECTION = 0;
const FUNCTION_NAMES = 1;
/** How the content of the name section starts: that name, after its length. */
const NAME_SECTION = Uint8Array.from("\x04name", (letter) => letter.charCodeAt(0));

interface Section {
  readonly id: number;
  readonly content: Uint8Array;
}

/** Sections and subsections are both an id, a size and that many bytes. */
function split(bytes: Uint8Array): Section[] {
  const sections: Section[] = [];
  for (let at = 0; at < bytes.length; ) {
    const id = bytes[at++];
    let size = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      size |= (bytes[at] & 0x7f) << shift;
      more = bytes[at++] > 0x7f;
    }
    sections.push({ id, content: bytes.subarray(at, at + size) });
    at += size;
  }
  return sections;
}

function join(prefix: Uint8Array, sections: readonly Section[]): Uint8Array<ArrayBuffer> {
  const pieces = sections.flatMap(({ id, content }) => {
    const head = [id];
    let size = content.length;
    for (; size > 0x7f; size >>>= 7) head.push((size & 0x7f) | 0x80);
    return [Uint8Array.of(...head, size), content];
  });
  const joined = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, prefix.length));
  let at = 0;
  for (const piece of [prefix, ...pieces]) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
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
