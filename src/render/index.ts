export { type Book, type BookSection, renderBookHtml, renderBookMarkdown } from './book.js';
export { htmlDocument } from './document.js';
export { escapeHtml } from './html/serialize.js';
export { labelsFor } from './labels/index.js';
export type { Labels } from './labels/labels.js';
export { directionOf } from './language.js';
export { type NavigationItem, renderNavigationHtml, renderNavigationMarkdown } from './navigation.js';
export { type RenderOptions, renderHtml, renderMarkdown } from './page.js';
