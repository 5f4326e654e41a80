/** The types of one message, shown so that the reader can tell what each name in them means. */
import { cached } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";
import { newVariable } from "./binders.js";
import { substitute } from "./datatype.js";
import { type Naming, plainName, showTypeWith } from "./show.js";
import { type AliasName, type Type, types } from "./type.js";

/** The aliases nearest to the message's own types are explained, up to this many. */
const MOST_DEFINITIONS = 8;

export interface Glossed {
  /** Each type, with `Name@FILE:LINE:COL` wherever the message has two meanings for a name. */
  readonly shown: readonly string[];
  /** What each alias stands for, in sentences that each start on a new line. */
  readonly glossary: string;
}

function namingAmong(within: Iterable<Type>): Naming {
  const originIn = ({ data, alias }: Type): string | undefined => (data ? (data.place ?? "library") : alias?.place);
  const origins = new Map<string | undefined, Set<string>>();
  for (const type of within) {
    const origin = originIn(type);
    if (origin) cached(origins, plainName(type), () => new Set()).add(origin);
  }
  return (type) => {
    const name = plainName(type);
    const origin = originIn(type);
    const meanings = origins.get(name)?.size ?? 0;
    return origin && meanings > 1 ? `${name}@${origin}` : name;
  };
}

function explain(alias: AliasName, nameOf: Naming): string {
  const params = alias.params.map((name) => newVariable({ name }));
  const name = showTypeWith(types.make({ kind: "Alias", alias }, params), nameOf);
  return `\n${name} stands for ${showTypeWith(substitute(alias.definition.get(), params), nameOf)}.`;
}

/** @param spelt types that may have aliases in them */
export function gloss(...spelt: readonly Type[]): Glossed {
  const within = reachable(spelt, ({ parts, alias }) => (alias ? [...parts, alias.definition.get()] : parts));
  const nameOf = namingAmong(within);
  const aliases = [...new Set([...within].flatMap(({ alias }) => alias ?? []))].slice(0, MOST_DEFINITIONS);
  return {
    shown: spelt.map((type) => showTypeWith(type, nameOf)),
    glossary: aliases.map((alias) => explain(alias, nameOf)).join(""),
  };
}
