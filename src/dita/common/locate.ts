import type { Files } from './files.js';

/** Where an href leads. */
export interface Location {
  /** The stored path when `found`, else the path that the author most likely meant. */
  path: string;
  found: boolean;
  /** What follows `#`, decoded. */
  fragment?: string;
  /** The href and the stored path differ in letter case. */
  caseDiffers?: boolean;
}

export const TYPE_FOLDERS: readonly string[] = ['topic', 'map', 'filter', 'image', 'file'];
/** Most hrefs go down from a folder, with no empty or dotted step on the way. */
const DOWNWARD = /^[^./][^/]*(?:\/[^./][^/]*)*$/;
/** Buckets allow no longer key. */
const LONGEST_PATH = 1024;

/** Whether an href has a scheme or a host. A Windows drive letter counts: it too lies outside the group. */
export function isExternal(href: string): boolean {
  return /^\s*(?:[a-z][a-z0-9+.-]*:|[/\\]{2})/i.test(href);
}

/** Resolves a local href against the file `from`. Nothing above the group's root is ever found. */
export function locate(files: Pick<Files, 'find'>, from: string, href: string): Location {
  const reference = href.trim().replaceAll('\\', '/');
  const hash = reference.indexOf('#');
  const written = hash === -1 ? reference : reference.slice(0, hash);
  const fragment = hash === -1 ? '' : reference.slice(hash + 1);
  if (written === '') return located(from, from, fragment);
  const usual = lookUp(files, from, written, fragment);
  if (usual) return usual;
  // A file's name may hold a "#" that the author did not encode.
  for (let end = hash; end !== -1 && end < LONGEST_PATH; ) {
    end = reference.indexOf('#', end + 1);
    const found =
      end === -1
        ? lookUp(files, from, reference, '')
        : lookUp(files, from, reference.slice(0, end), reference.slice(end + 1));
    if (found) return found;
  }
  return located(join(from, percentDecode(written)), undefined, fragment);
}

function lookUp(files: Pick<Files, 'find'>, from: string, written: string, fragment: string): Location | undefined {
  const tryPath = (path: string): Location | undefined => {
    const stored = path.startsWith('../') ? undefined : files.find(path);
    return stored === undefined ? undefined : located(path, stored, fragment);
  };
  const decoded = percentDecode(written);
  const usual = tryPath(join(from, decoded));
  if (usual) return usual;
  for (const path of otherCandidates(from, decoded, written)) {
    const found = tryPath(path);
    if (found) return found;
  }
  return undefined;
}

function* otherCandidates(from: string, decoded: string, written: string): Generator<string> {
  if (written !== decoded) yield join(from, written);
  // In a bucket laid out by hand, hrefs name the type folders, which stored paths leave out.
  for (const spelling of new Set([decoded, written])) {
    for (const base of [`type/${from}`, '']) {
      const [folder = '', ...rest] = join(base, spelling).split('/');
      if (TYPE_FOLDERS.includes(folder) && rest.length > 0) yield rest.join('/');
    }
  }
}

function located(path: string, stored: string | undefined, fragment: string): Location {
  const location: Location = { path: stored ?? path.normalize(), found: stored !== undefined };
  if (fragment !== '') location.fragment = percentDecode(fragment);
  if (stored !== undefined && stored !== path && stored.normalize() !== path.normalize()) location.caseDiffers = true;
  return location;
}

/** With its closing slash, or empty at the top. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** The path that a `copy-to` names. Names become URLs and exported files, so none may climb out of the group. */
export function locateCopy(files: Pick<Files, 'find'>, from: string, copyTo: string): string {
  return locate(files, from, copyTo).path.replace(/^(\.\.(\/|$))+/, '');
}

/** A path that climbs out of the group keeps its leading `..`. */
function join(from: string, relative: string): string {
  let [folder, rest] = [folderOf(from), relative];
  for (; folder !== '' && rest.startsWith('../'); rest = rest.slice(3)) folder = folderOf(folder.slice(0, -1));
  if (DOWNWARD.test(rest) && !from.startsWith('../')) return folder + rest;
  const segments = relative.startsWith('/') ? [] : from.split('/').slice(0, -1);
  for (const segment of relative.split('/')) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '.' && segment !== '') segments.push(segment);
  }
  return segments.join('/');
}

/** A `%` that starts no valid escape stands for itself. */
function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
