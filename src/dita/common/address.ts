import { sourceFormatOf } from './formats.js';
import { isExternal } from './locate.js';

/** A file, topic or element. Without `topic`, the first topic is meant; `.` means the topic that uses it. */
export interface DitaAddress {
  path: string;
  topic?: string;
  element?: string;
}

export function addressOf(path: string, fragment: string | undefined): DitaAddress {
  if (!fragment) return { path };
  const slash = fragment.indexOf('/');
  if (slash === -1) return { path, topic: fragment.trim() || undefined };
  return {
    path,
    topic: fragment.slice(0, slash).trim() || undefined,
    element: fragment.slice(slash + 1).trim() || undefined,
  };
}

export function describeAddress({ path, topic, element }: DitaAddress): string {
  return element ? `${path}#${topic ?? ''}/${element}` : topic ? `${path}#${topic}` : path;
}

/** Splits `key/element`. */
export function splitKeyref(keyref: string): { key: string; element?: string } {
  const slash = keyref.indexOf('/');
  if (slash === -1) return { key: keyref.trim(), element: undefined };
  const end = keyref.indexOf('/', slash + 1);
  const element = keyref.slice(slash + 1, end === -1 ? undefined : end).trim();
  return { key: keyref.slice(0, slash).trim(), element: element || undefined };
}

/** Rewrites an href that was written in `from`, so that it leads to the same place when read in `to`. */
export function rebase(href: string, from: string, to: string): string {
  if (from === to || href === '' || isExternal(href) || /^(\/|#\.(\/|$))/.test(href)) return href;
  const root = '../'.repeat(to.split('/').length - 1);
  const source = from.split('/').map((segment) => segment.replace(/[%#:]/g, encodeURIComponent));
  return root + (href.startsWith('#') ? source.join('/') + href : [...source.slice(0, -1), href].join('/'));
}

/** Whether `format` is absent, or names a topic or map: in DITA, or in a format that is converted to it. */
export function isDitaFormat(format: string | undefined): boolean {
  return !format || /^[xm]?dita(map)?$/i.test(format) || sourceFormatOf(format) !== undefined;
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
