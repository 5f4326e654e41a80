/**
 * Every tag and offset that the compiler, the runtime and the host agree on.
 * This file is both TypeScript and AssemblyScript, so it holds only integer constants.
 */

// Kinds: what a field, an element or a Dyn holds. Each has one meaning, and three ranges decide how it is treated:
//
//   up to KIND_FLOAT     64 bits wide. So is a Dyn, and every other kind takes 32
//   below KIND_DYN       nothing for the collector to follow. Codes 5 to 8 are unused
//   from KIND_POINTER    a pointer. Codes 25 to 31 are unused
export const KIND_INT = 0;
export const KIND_FLOAT = 1;
export const KIND_BOOL = 2;
export const KIND_CHAR = 3;
export const KIND_UNIT = 4;
/** Only in the table of handles: a slot that is not in use. */
export const KIND_FREE = 9;
/** Only on the root stack. */
export const KIND_COERCION = 10;
export const KIND_DYN = 11;
/** A pointer whose ground type does not matter: in a typed field, or on the root stack. */
export const KIND_POINTER = 12;
export const KIND_FUNCTION = 13;
export const KIND_TUPLE = 14;
export const KIND_REF = 15;
export const KIND_VECT = 16;
/** An Int too large to sit in a Dyn. */
export const KIND_BIG_INT = 17;
export const KIND_DATA = 18;
export const KIND_STRING = 19;
/** Only in messages: a tuple of at least some length. */
export const KIND_LONG_TUPLE = 20;
export const KIND_PACKAGE = 21;
export const KIND_SEALED = 22;
export const KIND_MREF = 23;
export const KIND_MVECT = 24;

// A ground type:   [ arity, or a datatype's number | kind : 5 ]
//
// It must stay below DYN_TAG_COUNT, so the upper part is at most 10,239, and a sixth bit would not fit.
export const KIND_BITS = 5;
export const KIND_MASK = 31;
/** Of a tuple or a constructor. The parser and the loader both hold to it. */
export const MOST_TUPLE_FIELDS = 10000;
/** A package is called with one key, so its arity is 1. */
export const GROUND_PACKAGE = KIND_PACKAGE | (1 << KIND_BITS);
export const GROUND_SEALED = KIND_SEALED;

// A ground type as `onecast_kind` gives it:   [ arity, or a datatype's number | kind : 4 ]
//
// These belong to the ABI and never change. The runtime translates its own numbers to them.
export const ABI_KIND_BITS = 4;
export const ABI_KIND_MASK = 15;
export const ABI_KIND_INT = 0;
export const ABI_KIND_FLOAT = 1;
export const ABI_KIND_BOOL = 2;
export const ABI_KIND_CHAR = 3;
export const ABI_KIND_UNIT = 4;
/** A value that a host can only hand back. The upper part says what it is, as in the four ground types below. */
export const ABI_KIND_OPAQUE = 8;
export const ABI_KIND_FUNCTION = 9;
export const ABI_KIND_TUPLE = 10;
export const ABI_KIND_REF = 11;
export const ABI_KIND_VECT = 12;
export const ABI_KIND_DATA = 14;
export const ABI_KIND_STRING = 15;
export const ABI_GROUND_PACKAGE = 0x18;
export const ABI_GROUND_SEALED = 0x28;
export const ABI_GROUND_MREF = 0x38;
export const ABI_GROUND_MVECT = 0x48;

// A Dyn is one 64-bit word. By its top 16 bits:
//
//   0000, FFFF     an Int from -2^48 to 2^48 - 1, as itself
//   0001 … 0005    [ DYN_TAG_BASE + ground type : 32 | a Bool, a Char, Unit or a pointer : 32 ]
//   0006 … FFFE    a Float's bits, with DYN_FLOAT_BIAS added to their high half
//
// The bias moves the unused NaNs to either side of zero, so an Int needs no decoding.
export const DYN_INT_BITS = 49;
export const DYN_TAG_BASE = 0x10000;
export const DYN_TAG_COUNT = 0x50000;
export const DYN_FLOAT_BIAS = 0x60000;
/** The high half of the greatest float that arithmetic produces, a negative NaN. */
export const LAST_FLOAT_HIGH = -0x80000;

// Heap objects are aligned to 8 bytes and start with the address of their shape.
//
//   tuple, box   [ shape | pointers … | other 32-bit fields … | Dyns … | Ints and Floats … ]
//   constructor  as a tuple. Its shape says which, and one with no fields is static data
//   string       [ shape | length | characters, of one byte each or of four … ]
//   closure      [ shape | code | captured variables, ordered as in a tuple … ]
//   vector       [ shape | length | elements … ]
//   proxy        [ shape | code, or length 0 | target | coercion ]
//   host function  [ shape | code | id | unused ]
//   big Int      [ shape | unused | value : 64 ]
//
// A vector's proxy has length 0, so the bounds check that every access makes anyway is also the test for a proxy.
// The shape of a datatype value's proxy has the constructor's tag, so only the reads of fields have to test for one.
export const WORD_SIZE = 8;
/** That of a pointer, a coercion, and any other field that is not wide. */
export const HALF_WORD_SIZE = 4;
export const HEADER_SIZE = 4;
export const CLOSURE_CODE = 4;
export const CLOSURE_FIELDS = 8;
export const VECTOR_LENGTH = 4;
export const VECTOR_ELEMENTS = 8;
export const LAST_NARROW_CHAR = 255;
export const PROXY_TARGET = 8;
export const PROXY_COERCION = 12;
export const PROXY_SIZE = 16;
export const HOST_FUNCTION_ID = 8;
export const HOST_FUNCTION_SIZE = 16;
export const BIG_INT_VALUE = 8;
export const BIG_INT_SIZE = 16;
/** Set in a header during a collection: the rest of it is the object's new address. */
export const HEADER_MOVED = 1;
/** Set in the header of a box or vector while it is being printed. */
export const HEADER_PRINTING = 2;

// A shape is static data that describes objects to the collector, the printer and casts.
//
//   [ form | size | first pointer | end of pointers | first Dyn | end of Dyns | field count |
//     a constructor's name | its tag | fields … ]
//
// A field is [ offset | kind : 8 ]. A vector's one field describes its elements, and its size is theirs.
export const SHAPE_FORM = 0;
export const SHAPE_SIZE = 4;
export const SHAPE_POINTERS = 8;
export const SHAPE_POINTERS_END = 12;
export const SHAPE_DYNS = 16;
export const SHAPE_DYNS_END = 20;
export const SHAPE_COUNT = 24;
export const SHAPE_NAME = 28;
/** A vector has this in place of a name: how many of its first slots are not elements. */
export const SHAPE_HIDDEN = 28;
/** For a monotonic box or vector, the number of its type. */
export const SHAPE_TAG = 32;
/** A polymorphic closure has these two: the keys that it takes, or 0 if all it does is give a function, and the kind of its result. */
export const SHAPE_KEYS = 28;
export const SHAPE_RESULT = 32;
export const SHAPE_FIELDS = 36;
export const FIELD_OFFSET_SHIFT = 8;

export const FORM_VECTOR = 0;
/** The forms up to here have a length. */
export const FORM_STRING = 1;
export const FORM_TUPLE = 2;
export const FORM_BOX = 3;
export const FORM_CLOSURE = 4;
export const FORM_PROXY = 5;
export const FORM_BIG_INT = 6;
export const FORM_DATA = 7;
export const FORM_LIST = 8;
export const FORM_SEALED = 9;
/** A closure that is a package. */
export const FORM_PACKAGE = 10;
export const FORM_GENERALISED = 11;
export const FORM_PATH = 12;
/** A closure that is a `tlambda`. */
export const FORM_POLYMORPHIC = 13;

// A coercion is one 32-bit word.
//
//   0                                                  the identity, at any type
//   [ label | kind : 5 | injects | projects | 1 ]      G?p, G! or both, where G is a base type
//   [ offset | 00 ]                                    a node in the coercion table
//
// A node is [ form | ground | label | detail | link | part count | traits | check | parts … ]. Its detail is the expected ground
// type of a failure, or the shape of a structure's target: the tuple to build, or a function's parameters. Its traits
// are 0 until the runtime has worked them out. Its check is 0, or the word of a node that gives the same results and
// differs only in whom it blames. A datatype's node has a part for each field of each constructor, and its
// detail is a list of cases: [ shape | first part | the shape of a proxy, or 0 if the target type can have none ].
export const COERCION_IMMEDIATE = 1;
export const COERCION_PROJECTS = 2;
export const COERCION_INJECTS = 4;
export const COERCION_KIND_SHIFT = 3;
export const COERCION_LABEL_SHIFT = 8;

export const NODE_FORM = 0;
export const NODE_GROUND = 4;
export const NODE_LABEL = 8;
export const NODE_DETAIL = 12;
export const NODE_LINK = 16;
export const NODE_COUNT = 20;
export const NODE_TRAITS = 24;
export const NODE_CHECK = 28;
export const NODE_PARTS = 32;

export const CASE_SHAPE = 0;
export const CASE_FIRST_PART = 4;
export const CASE_PROXY_SHAPE = 8;
export const CASE_SIZE = 12;

export const NODE_PROJECT = 1;
export const NODE_INJECT = 2;
export const NODE_FAIL = 3;
/** A function, tuple, datatype, box or vector coercion; its ground type says which. */
export const NODE_STRUCTURE = 4;
/** For these two, the ground is the number of keys and the detail the kind of value next to the first part. */
export const NODE_INSTANTIATE = 5;
/** Its label is the group of variables that it binds. */
export const NODE_GENERALISE = 6;
/**
 * These two have the parts s and t. The detail is the guard's closure, or until it has one [ its key's place | 1 ].
 * The ground is the address of a record that describes the guard. A conversion with no guard is just s ; t.
 * The label of a conversion is 1 if a drop may come after it.
 */
export const NODE_TEST = 7;
export const NODE_CONVERT = 8;
/** No coercion, but a history: its parts are the addresses of labelled types, in order. */
export const NODE_HISTORY = 9;
/** g ; drop ; t, with those two parts. It applies g for its checks, and then t to (). */
export const NODE_DROP = 10;

// A site is a place in the source where the program can fail. A label is [ site's index | negative : 1 ].
// Its file and name are texts: [ byte count | UTF-8 … ], or 0 for none. A transient check has an empty name.
export const SITE_FILE = 0;
export const SITE_LINE = 4;
export const SITE_COLUMN = 8;
/** How many columns of its first line the site covers. */
export const SITE_WIDTH = 12;
export const SITE_NAME = 16;
export const SITE_SIZE = 20;

export const TEXT_BYTE_COUNT = 0;
export const TEXT_BYTES = 4;

// The control block: 32-bit words at fixed addresses. The compiler fills these in.
export const CONTROL_FILE = 8;
export const CONTROL_SITES = 12;
export const CONTROL_GLOBALS = 16;
export const CONTROL_GLOBALS_END = 20;
export const CONTROL_STATIC_END = 24;
/** The coercion table, a vector of words that starts in static data and moves to the heap when it grows. */
export const CONTROL_COERCIONS = 28;
export const CONTROL_COERCIONS_END = 32;
/** For testing the compiler: collect at every allocation, and spoil the memory that was left. */
export const CONTROL_COLLECT_ALWAYS = 36;
/** For each datatype, `[ name | origin ]`, as texts. It has an origin only if another has its name. */
export const CONTROL_DATATYPES = 40;
export const DATATYPE_NAME = 0;
export const DATATYPE_ORIGIN = 4;
export const DATATYPE_NAMES_SIZE = 8;
/** The record below, in a module that has handles. */
export const CONTROL_HOST = 44;
// These three are for the extended runtime. The first is an index in the function table.
export const CONTROL_GENERALISED_ENTRIES = 48;
export const CONTROL_DEEPEST_WITNESS = 52;
export const CONTROL_OWN_COERCIONS_END = 56;
/** 1 if a host may go on using the module after a call has been cut off. */
export const CONTROL_RECOVERS = 60;

// The rest of the block belongs to the ABI: a host may set these before it starts the program,
export const CONTROL_MAX_HEAP = 64;
export const CONTROL_MAX_STACK = 68;
export const CONTROL_LINE_BUFFERED = 72;
// and read these when it has ended.
export const CONTROL_FAILED_SITE = 76;
export const CONTROL_FAILED_NEGATIVE = 80;
export const CONTROL_PEAK_HEAP = 84;
export const CONTROL_PEAK_LIVE = 88;
export const CONTROL_PEAK_ROOTS = 92;
/** Stays 0 unless the program was compiled to count its call frames. */
export const CONTROL_PEAK_FRAMES = 96;
export const CONTROL_INTERNED = 100;
// These three are 64 bits wide.
export const CONTROL_ALLOCATED = 104;
export const CONTROL_COLLECTIONS = 112;
export const CONTROL_COMPOSITIONS = 120;
/** 1 from when a failure starts to be written to standard error, until the host recovers from it. */
export const CONTROL_FAILING = 128;

// Past the ABI's words, the compiler also notes the two limits, which shows whether a host has changed them.
export const CONTROL_BUILT_MAX_HEAP = 132;
export const CONTROL_BUILT_MAX_STACK = 136;
export const CONTROL_END = 140;

/** Memory stops short of 4 GiB, so that adding an object's size to an address never wraps. */
export const ADDRESS_END = 0xff000000;

// What the runtime must know of a program to make values for the host.
export const HOST_BOX_SHAPE = 0;
export const HOST_VECTOR_SHAPE = 4;
/** By length, the shape of each ground tuple type that the program has, or 0. */
export const HOST_TUPLES = 8;
export const HOST_TUPLE_COUNT = 12;
/** For each export and then each extern, 0 or the address of a table with an entry for each datatype. */
export const HOST_PORTS = 16;
export const HOST_DATATYPE_COUNT = 20;
/** The index in the function table of the code for host functions with no parameters. The other arities follow. */
export const HOST_FIRST_ENTRY = 24;
export const HOST_PORT_COUNT = 28;
export const HOST_SIZE = 32;

// Exit codes.
export const EXIT_REJECTED = 1;
export const EXIT_USAGE = 2;
export const EXIT_BLAME = 3;
export const EXIT_RUN_TIME_ERROR = 4;
export const EXIT_EXHAUSTED = 5;
export const EXIT_INTERNAL = 70;

// The rest is for the extensions. First their objects:
//
//   sealed       [ shape | sealer | content, a Dyn | key : 64 ]
//   generalised  [ shape | code | unused | coercion | value, of either width ]
//   path         [ shape | next | source | copy | coercion | field ]     part of a cast that has called the program
//   monotonic    [ shape | length, or unused | if it is open, its list of types : 64 | elements … ]
export const SEALED_SEALER = 4;
export const SEALED_CONTENT = 8;
export const SEALED_KEY = 16;
export const SEALED_SIZE = 24;
export const GENERALISED_VALUE = 16;
export const GENERALISED_SIZE = 24;
export const PATH_NEXT = 4;
export const PATH_SOURCE = 8;
export const PATH_COPY = 12;
export const PATH_COERCION = 16;
export const PATH_FIELD = 20;
export const PATH_SIZE = 24;

/** A polymorphic value inside this many others prints as `...`, since there may be no end to them. */
export const MOST_PRINTED_INSTANCES = 8;

// A guard's record is static data:   [ the kind that it takes | the kind that it gives | text | family ]
export const GUARD_INPUT = 0;
export const GUARD_OUTPUT = 4;
export const GUARD_TEXT = 8;
/** 0, or for a datatype that leaving takes a value straight back out of, [ its number + 1 | leaves : 1 ]. */
export const GUARD_FAMILY = 12;
export const GUARD_SIZE = 16;

// A seal's injection or projection has the key's low half as its detail, and the rest above GROUND_SEALED.
// A variable that has no key yet is [ group | position ] in the low half alone.
export const GROUND_KEY_SHIFT = 8;
/**
 * A sealer is 0, or one more than the index of a site whose name says where a value was sealed. It is the label of a
 * seal's injection. A failure, which needs no key, has it above GROUND_SEALED.
 */
export const GROUND_SEALER_SHIFT = 8;
export const VARIABLE_GROUP_SHIFT = 16;
/** A position in this group counts the existentials between the seal and its own. */
export const WITNESS_GROUP = 0;

// A labelled type is static data:   [ ground | rank, or 0 if it claims nothing | label | part count | parts, or 0s … ]
export const LABELLED_GROUND = 0;
export const LABELLED_RANK = 4;
export const LABELLED_LABEL = 8;
export const LABELLED_COUNT = 12;
export const LABELLED_PARTS = 16;
