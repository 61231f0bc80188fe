// The reader, the explorer, the API's manual, `llms.txt` and sitemaps, as data in and markup out.

export { type Exploration, explorerPage } from './explorer/page.js';
export type { ShownBody } from './explorer/result.js';
export { type LlmsLink, type LlmsSection, renderLlmsText } from './llms.js';
export { type LiveGroup, manualPage } from './manual/page.js';
export { html, Markup } from './markup.js';
export { pagePolicy } from './policy.js';
export { coverBody, errorBody, type Paging, pagingLinks, resultsBody } from './reader/bodies.js';
export { type Bundle, HIGHLIGHTER, READER_SCRIPT } from './reader/bundles.js';
export { CHANGES_STYLES, type ChangedPage, changesBody } from './reader/changes.js';
export { READER_STYLES } from './reader/head.js';
export { withLists } from './reader/lists.js';
export { linkedLook } from './reader/look.js';
export type { AccountControl, Card, Choice, ContentsItem, Navigation, ReaderPage } from './reader/model.js';
export { NavigationBuilder } from './reader/navigation.js';
export { renderReaderPage } from './reader/page.js';
export { readerText, topicParts } from './reader/text.js';
export { renderSitemap, renderSitemapIndex } from './sitemap.js';
