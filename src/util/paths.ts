/** Equal for two spellings that many file systems take for one file. */
export function foldPath(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

/** Also escapes what would end a link in Markdown, or a quoted attribute. */
export function encodeComponent(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function encodePath(path: string): string {
  return /^[\w./~-]*$/.test(path) ? path : encodeComponent(path).replaceAll('%2F', '/');
}

/** The relative href by which one file of a tree leads to another. */
export function hrefBetween(from: string, to: string): string {
  let shared = 0;
  for (let at = 0; at < from.length && from[at] === to[at]; at++) if (from[at] === '/') shared = at + 1;
  let href = '';
  for (let at = from.indexOf('/', shared); at >= 0; at = from.indexOf('/', at + 1)) href += '../';
  return href + encodePath(to.slice(shared));
}
