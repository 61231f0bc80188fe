/**
 * Writes a resolved topic, a book or a table of contents as HTML or Markdown. One handler for each DITA type builds a
 * sanitized HTML tree, and both formats are written from that tree. Nothing here reads a file or resolves a reference.
 */
export { hrefTo, idOf } from './anchors.js';
export { type Book, type BookSection, renderBookHtml, renderBookMarkdown, titlePage } from './book.js';
export { htmlDocument } from './document.js';
export { flaggedTitle } from './flags.js';
export { listTree } from './generated-list.js';
export { headOf, type Meta } from './head.js';
export { escapeHtml, toHtml, writeHtml } from './html/serialize.js';
export type { Labels } from './labels/en.js';
export { labelsFor } from './labels/index.js';
export { checkLabelOverrides, type LabelOverrides } from './labels/overrides.js';
export { directionOf } from './language.js';
export { toMarkdown } from './markdown/index.js';
export { type NavigationItem, renderNavigationHtml, renderNavigationMarkdown } from './navigation.js';
export { renderHtml, renderMarkdown, renderText, renderTree } from './page.js';
export { PLAYER_ORIGINS } from './sanitize/players.js';
export { safeLinkUrl } from './sanitize/url.js';
