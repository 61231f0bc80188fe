/** The size of one XML, grammar or entity file. */
export const MAX_XML_BYTES: number = 8 * 1024 * 1024;

/** Elements in one document, with its comments and instructions. Memory follows this more than the file's size. */
export const MAX_XML_ELEMENTS = 400_000;

/** Elements inside one another, so that every walk over a tree may recurse. */
export const MAX_XML_DEPTH = 256;

/** The characters that entity references may add to one document. */
export const MAX_ENTITY_GROWTH = 2_000_000;

/** Entities inside one another. */
export const MAX_ENTITY_DEPTH = 32;

/** The characters that one DTD may come to, with its modules and parameter entities expanded. */
export const MAX_DTD_GROWTH = 16_000_000;

/** The characters that default attributes may add to one document. */
export const MAX_DEFAULTS_GROWTH = 32_000_000;
