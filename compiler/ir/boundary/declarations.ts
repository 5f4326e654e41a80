/** TypeScript declarations for a library, as `onecast/host` presents it. */
import { type Description, LIST_DATATYPE, type PortDescription } from "../../host/abi.js";

const SIMPLE: Readonly<Record<string, string>> = {
  Dyn: "unknown",
  Exists: "object",
  Float: "number",
  Bool: "boolean",
  Char: "string",
  String: "string",
  Unit: "undefined",
};

/** A type whose text is longer than this gets a name, so that one that doubles at each level stays short. */
const LONGEST_INLINE = 100;

/** How each such file starts. */
export const SIGNATURE = "// Written by `onecast build`.";

export function declarationsOf({ exports, externs, types }: Description): string {
  const aliases: string[] = [];
  const names = new Set(["Exports", "Imports", "Array", "ReadonlyArray", "Box", "Vector"]);
  /** The text of each type that is finished, and the name, once it needs one, of each that is in progress. */
  const known = new Map<string, string | undefined>();
  const newName = (index: number, incoming: boolean): string => {
    const stem = (/^[A-Z]\w*$/.test(types[index].name ?? "") ? types[index].name : "Type") + (incoming ? "In" : "");
    let name = stem;
    for (let count = 2; names.has(name); count++) name = `${stem}${count}`;
    names.add(name);
    return name;
  };

  /** @param incoming whether the host supplies the value, and so may give a number for an Int, or an array that is read-only */
  const spell = (index: number, incoming: boolean): string => {
    const { kind, parts, datatype, constructors } = types[index];
    const each = (indices: readonly number[]): string => indices.map((part) => render(part, incoming)).join(", ");
    const tuple = (indices: readonly number[]): string => `${incoming ? "readonly " : ""}[${each(indices)}]`;
    const array = (): string => `${incoming ? "ReadonlyArray" : "Array"}<${each(parts)}>`;
    if (kind === "Int") return incoming ? "bigint | number" : "bigint";
    if (kind === "Tuple") return tuple(parts);
    if (datatype === LIST_DATATYPE) return array();
    if (constructors)
      return (
        constructors
          .map(({ name, fields }) => `{ tag: ${JSON.stringify(name)}; fields: ${tuple(fields)} }`)
          .join(" | ") || "never"
      );
    if (kind === "Function") {
      const params = parts.slice(0, -1).map((part, i) => `arg${i}: ${render(part, !incoming)}`);
      const result = parts[parts.length - 1];
      return `((${params.join(", ")}) => ${types[result].kind === "Unit" ? "void" : render(result, incoming)})`;
    }
    if (kind !== "Ref" && kind !== "Vect") return SIMPLE[kind];
    const reference = `${kind === "Ref" ? "Box" : "Vector"}<${render(parts[0], false)}, ${render(parts[0], true)}>`;
    return kind === "Vect" && incoming ? `${reference} | ${array()}` : reference;
  };
  const render = (index: number, incoming: boolean): string => {
    const key = `${index},${incoming}`;
    if (known.has(key)) return known.set(key, known.get(key) ?? newName(index, incoming)).get(key) as string;
    known.set(key, undefined);
    const text = spell(index, incoming);
    const isData = types[index].constructors && types[index].datatype !== LIST_DATATYPE;
    const name = known.get(key) ?? (isData || text.length > LONGEST_INLINE ? newName(index, incoming) : undefined);
    if (name) aliases.push(`export type ${name} = ${text};\n`);
    known.set(key, name ?? text);
    return name ?? text;
  };

  const members = (ports: readonly PortDescription[], incoming: boolean): string =>
    ports.map(({ name, type }) => `  readonly ${JSON.stringify(name)}: ${render(type, incoming)};\n`).join("");
  const interfaces = `export interface Exports {\n${members(exports, false)}}\n\nexport interface Imports {\n${members(externs, true)}}\n`;
  const body = `${aliases.join("")}${aliases.length > 0 ? "\n" : ""}${interfaces}`;
  const used = ["Box", "Vector"].filter((name) => body.includes(`${name}<`));
  const imports = used.length > 0 ? `import type { ${used.join(", ")} } from "onecast/host";\n\n` : "";
  return `${SIGNATURE} Use it as instantiate<Exports, Imports>(wasm, { imports }).\n${imports}${body}`;
}
