/** A limit that the parser enforces and that compiled code relies on. */

/** Of a tuple or a constructor. The tag of a Dyn has room for any arity up to this. */
export const MOST_TUPLE_FIELDS = 10_000;
