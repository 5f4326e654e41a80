/** A Map or a WeakMap. */
interface Table<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The entry for `key`, made on first use. */
export function cached<K, V>(table: Table<K, V>, key: K, make: () => V): V {
  let value = table.get(key);
  if (value === undefined) {
    value = make();
    table.set(key, value);
  }
  return value;
}

/** For a look-up that an earlier phase guarantees: a miss is a bug in the compiler. */
export function present<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`missing ${what}`);
  return value;
}

export function last<T>(items: readonly T[]): T {
  return present(items.at(-1), "last item");
}

/** `1 argument`, `2 arguments`. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function isIn<Table extends object>(table: Table, key: PropertyKey): key is keyof Table {
  return Object.hasOwn(table, key);
}

const numbers = new WeakMap<object, number>();
let count = 0;

/** A number that stands for an object's identity, for use in a key. */
export function numberOf(thing: object): number {
  return cached(numbers, thing, () => count++);
}
