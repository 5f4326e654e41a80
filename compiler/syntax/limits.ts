/** The largest programs that are accepted. Each limit is far above real use, and below what Wasm engines refuse. */

export const MOST_NESTING = 4000;
export const MOST_PARAMETERS = 500;
export const MOST_TUPLE_FIELDS = 10_000;
