import { encodePath } from '../util/index.js';
import { decodeText } from '../xml/index.js';
import { filesOfLook, type Look } from './look.js';

/** Stands for the top of the project. It lies one folder down, so that a URL which climbs out of the project shows it. */
const TOP = 'https://site.invalid/top/';
/** What a stylesheet can load. No other file goes out with one, so it cannot hand out a source unfiltered. */
const LOADABLE = /\.(css|woff2?|[ot]tf|[ot]tc|eot|svgz?|a?png|jpe?g|gif|webp|avif|bmp|ico|cur)$/i;
/** A comment, a `url()` without quotes, or a string, as in `url("…")`, `@import "…"` and `image-set("…")`. */
const TOKEN = /\/\*.*?(?:\*\/|$)|\burl\(\s*((?:\\.|[^\s"'()\\])+)\s*\)|(["'])((?:\\.|(?!\2)[^\\\n])*)\2/gis;
const ESCAPE = /\\(?:([\da-f]{1,6})\s?|(.))/gis;
/** Each may cost a request a storage call. */
const MOST_STYLESHEETS = 100;

function unescaped(written: string): string {
  return written.replace(ESCAPE, (_, code: string | undefined, character: string) =>
    code ? String.fromCodePoint(Math.min(Number.parseInt(code, 16), 0x10ffff)) : character,
  );
}

/** The file of the project that a browser asks for, unless the URL leads elsewhere. */
function pathOf(url: string, stylesheet: string): string | undefined {
  try {
    const { origin, pathname } = new URL(url, TOP + encodePath(stylesheet));
    const address = origin + pathname;
    return address.startsWith(TOP) && !url.startsWith('/')
      ? decodeURIComponent(address.slice(TOP.length)).normalize()
      : undefined;
  } catch {
    return undefined;
  }
}

/** The fonts, images and further stylesheets that one refers to by relative URLs. */
export function filesOfStylesheet(stylesheet: string, bytes: Uint8Array): string[] {
  return [...decodeText(bytes).matchAll(TOKEN)].flatMap(([, bare, , quoted]) => {
    const url = unescaped(bare ?? quoted ?? '').trim();
    // An empty URL, or a bare fragment, would name the stylesheet itself.
    const path = /^[^#?]/.test(url) ? pathOf(url, stylesheet) : undefined;
    return path !== undefined && isLoadable(path) ? path : [];
  });
}

export function isLoadable(path: string): boolean {
  return LOADABLE.test(path);
}

/**
 * The files that a look names or loads, each with the stylesheet that loads it. `follow` gives the `filesOfStylesheet`
 * of a stylesheet, or none if that is missing.
 */
export async function filesLoadedBy(
  look: Look | undefined,
  follow: (stylesheet: string) => Promise<readonly string[]>,
): Promise<Map<string, string | undefined>> {
  const loadedBy = new Map<string, string | undefined>(filesOfLook(look).map((path) => [path, undefined]));
  let followed = 0;
  for (const path of loadedBy.keys()) {
    if (!/\.css$/i.test(path) || ++followed > MOST_STYLESHEETS) continue;
    for (const other of await follow(path)) if (!loadedBy.has(other)) loadedBy.set(other, path);
  }
  return loadedBy;
}
