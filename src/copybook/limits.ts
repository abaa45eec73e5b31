export const MAX_SOURCE_BYTES = 4 << 20;
export const MAX_COPY_DEPTH = 10;
/** Characters of code that COPY and REPLACING may bring in, each time that they do. */
export const MAX_EXPANSION = 4 << 20;
export const MAX_ITEMS = 20_000;
export const MAX_NAME_LENGTH = 64;
export const MAX_DIGITS = 38;
export const MAX_OCCURS = 100_000;
/** Groups and values in one record, with each entry of a table counted. It bounds a record's JSON. */
export const MAX_VALUES = 250_000;
