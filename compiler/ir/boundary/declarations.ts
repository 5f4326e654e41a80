/** TypeScript declarations for a library, as `onecast/host` presents it. */

import { type Description, LIST_DATATYPE, type PortDescription } from "../../host/abi.js";
import { isIn, last } from "../../support/collections.js";
import type { BaseKind } from "../types/base-types.js";

/** The types that have no parts to spell. Where a host may give more than it gets, `incoming` says what. */
const SIMPLE: Readonly<Record<BaseKind | "Dyn" | "Exists", { readonly text: string; readonly incoming?: string }>> = {
  Dyn: { text: "unknown" },
  Exists: { text: "object" },
  Int: { text: "bigint", incoming: "bigint | number" },
  Float: { text: "number" },
  Bool: { text: "boolean" },
  Char: { text: "string" },
  String: { text: "string" },
  Unit: { text: "undefined" },
};

/** A type whose text is longer than this gets a name, so that one that doubles at each level stays short. */
const LONGEST_INLINE = 100;

/** How each such file starts. */
export const SIGNATURE = "// Written by `onecast build`.";

/**
 * Writes the types of one description, by their indices in it.
 * An `incoming` value is one that the host supplies, so it may be a number for an Int, or an array that is read-only.
 */
class TypeWriter {
  /** The declarations of the types that have been given names. */
  readonly aliases: string[] = [];
  private readonly names = new Set(["Exports", "Imports", "Array", "ReadonlyArray", "Box", "Vector"]);
  /** The text of each type that is finished, and the name, once it needs one, of each that is in progress. */
  private readonly known = new Map<string, string | undefined>();

  constructor(private readonly types: Description["types"]) {}

  write(index: number, incoming: boolean): string {
    const key = `${index},${incoming}`;
    if (this.known.has(key)) {
      const found = this.known.get(key) ?? this.newName(index, incoming);
      this.known.set(key, found);
      return found;
    }
    this.known.set(key, undefined);
    const text = this.spell(index, incoming);
    const { constructors, datatype } = this.types[index];
    const isData = constructors !== undefined && datatype !== LIST_DATATYPE;
    let name = this.known.get(key);
    if (isData || text.length > LONGEST_INLINE) name ??= this.newName(index, incoming);
    if (name) this.aliases.push(`export type ${name} = ${text};\n`);
    this.known.set(key, name ?? text);
    return name ?? text;
  }

  private newName(index: number, incoming: boolean): string {
    const own = this.types[index].name ?? "";
    const base = /^[A-Z]\w*$/.test(own) ? own : "Type";
    const stem = incoming ? `${base}In` : base;
    let name = stem;
    for (let count = 2; this.names.has(name); count++) name = `${stem}${count}`;
    this.names.add(name);
    return name;
  }

  private spell(index: number, incoming: boolean): string {
    const { kind, parts, datatype, constructors } = this.types[index];
    if (isIn(SIMPLE, kind)) return incoming ? (SIMPLE[kind].incoming ?? SIMPLE[kind].text) : SIMPLE[kind].text;
    if (datatype === LIST_DATATYPE) return this.array(parts[0], incoming);
    if (constructors) {
      const cases = constructors.map(
        ({ name, fields }) => `{ tag: ${JSON.stringify(name)}; fields: ${this.tuple(fields, incoming)} }`,
      );
      return cases.length > 0 ? cases.join(" | ") : "never";
    }
    switch (kind) {
      case "Tuple":
        return this.tuple(parts, incoming);
      case "Function":
        return this.function(parts.slice(0, -1), last(parts), incoming);
      case "Ref":
        return this.reference("Box", parts[0]);
      case "Vect": {
        const vector = this.reference("Vector", parts[0]);
        return incoming ? `${vector} | ${this.array(parts[0], incoming)}` : vector;
      }
      default:
        return SIMPLE.Dyn.text;
    }
  }

  private tuple(fields: readonly number[], incoming: boolean): string {
    const text = `[${fields.map((field) => this.write(field, incoming)).join(", ")}]`;
    return incoming ? `readonly ${text}` : text;
  }

  private array(element: number, incoming: boolean): string {
    return `${incoming ? "ReadonlyArray" : "Array"}<${this.write(element, incoming)}>`;
  }

  private function(params: readonly number[], result: number, incoming: boolean): string {
    const paramTexts = params.map((param, i) => `arg${i}: ${this.write(param, !incoming)}`);
    const resultText = this.types[result].kind === "Unit" ? "void" : this.write(result, incoming);
    return `((${paramTexts.join(", ")}) => ${resultText})`;
  }

  private reference(name: string, element: number): string {
    return `${name}<${this.write(element, false)}, ${this.write(element, true)}>`;
  }
}

export function declarationsOf({ exports, externs, types }: Description): string {
  const writer = new TypeWriter(types);
  const interfaceOf = (title: string, ports: readonly PortDescription[], incoming: boolean): string => {
    const members = ports.map(
      ({ name, type }) => `  readonly ${JSON.stringify(name)}: ${writer.write(type, incoming)};\n`,
    );
    return `export interface ${title} {\n${members.join("")}}\n`;
  };
  const sections = [interfaceOf("Exports", exports, false), interfaceOf("Imports", externs, true)];
  if (writer.aliases.length > 0) sections.unshift(writer.aliases.join(""));
  const body = sections.join("\n");
  const used = ["Box", "Vector"].filter((name) => body.includes(`${name}<`));
  const imports = used.length > 0 ? `import type { ${used.join(", ")} } from "onecast/host";\n\n` : "";
  return `${SIGNATURE} Use it as instantiate<Exports, Imports>(wasm, { imports }).\n${imports}${body}`;
}
