import type { Diagnostic, Project } from '../dita/index.js';
import { encodePath } from '../util/index.js';
import { decodeText, positionsIn, type SourcePosition } from '../xml/index.js';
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

/** Where a stylesheet refers to a file of the project. */
export interface StyleReference extends SourcePosition {
  stylesheet: string;
  path: string;
}

/** The files that a look names or loads, the latter with the first reference to each. */
export type LookFiles = ReadonlyMap<string, StyleReference | undefined>;

/** The fonts, images and further stylesheets that one refers to by relative URLs. */
export function filesOfStylesheet(stylesheet: string, bytes: Uint8Array): StyleReference[] {
  const source = decodeText(bytes);
  const positionOf = positionsIn(source);
  return [...source.matchAll(TOKEN)].flatMap(({ 1: bare, 3: quoted, index }) => {
    const url = unescaped(bare ?? quoted ?? '').trim();
    // An empty URL, or a bare fragment, would name the stylesheet itself.
    const path = /^[^#?]/.test(url) ? pathOf(url, stylesheet) : undefined;
    return path !== undefined && isLoadable(path) ? { stylesheet, path, ...positionOf(index) } : [];
  });
}

export function isLoadable(path: string): boolean {
  return LOADABLE.test(path);
}

/** `follow` gives the `filesOfStylesheet` of a stylesheet, or none if that is missing. */
export async function filesLoadedBy(
  look: Look | undefined,
  follow: (stylesheet: string) => Promise<readonly StyleReference[]>,
): Promise<LookFiles> {
  const files = new Map<string, StyleReference | undefined>(filesOfLook(look).map((path) => [path, undefined]));
  let followed = 0;
  for (const path of files.keys()) {
    if (!/\.css$/i.test(path) || ++followed > MOST_STYLESHEETS) continue;
    for (const reference of await follow(path)) if (!files.has(reference.path)) files.set(reference.path, reference);
  }
  return files;
}

/** A warning for each of them that the project lacks. */
export function missingFilesOfLook(project: Pick<Project, 'kindOf'>, files: LookFiles): Diagnostic[] {
  const missing = [...files].filter(([path]) => project.kindOf(path) === undefined);
  return missing.map(([path, reference]) => {
    const message = reference
      ? `The stylesheet loads ${path}, which does not exist.`
      : `The group's look names ${path}, which does not exist. Upload it, or change the look.`;
    const { stylesheet: file = path, line = 1, column = 1 } = reference ?? {};
    return { code: 'missing-target', severity: 'warning', message, file, line, column };
  });
}
