import { percentEncode } from '../anchors.js';

/** These run script, or show a document that the URL itself holds or wraps, or a file of the reader's device. */
const UNSAFE_SCHEMES = new Set(
  'javascript vbscript livescript mocha data blob filesystem file content about view-source jar mhtml intent'.split(
    ' ',
  ),
);
/** RFC 3986 §3.1. One letter alone is a drive of the author's computer. */
const SCHEME = /^[a-z][a-z\d+.-]+$/;
/** Nearly every URL in a resolved topic. */
const PLAIN_PATH = /^[\w/.~%?=&#-]+$/;
const RASTER_DATA = /^data:image\/(png|gif|jpeg|webp|avif);base64,[a-z\d+/=\s]*$/i;

/** The URL, fit for an `href`, unless its scheme could run script. Apps have schemes of their own. */
export function safeLinkUrl(url: string | undefined): string | undefined {
  return allow(url, (scheme) => SCHEME.test(scheme) && !UNSAFE_SCHEMES.has(scheme));
}

/** The same for what a page loads by itself. */
export function safeMediaUrl(url: string | undefined): string | undefined {
  return allow(url, (scheme) => scheme === 'http' || scheme === 'https');
}

export function safeImageUrl(url: string | undefined): string | undefined {
  return url && RASTER_DATA.test(url) ? url.replace(/\s/g, '') : safeMediaUrl(url);
}

export function schemeOf(url: string): string | undefined {
  return /^([^/?#:]*):/.exec(url)?.[1]?.toLowerCase();
}

function allow(url: string | undefined, isSafe: (scheme: string) => boolean): string | undefined {
  if (url && PLAIN_PATH.test(url)) return url;
  // Browsers skip white space and control characters in a scheme; once encoded, they make it none.
  const encoded = url?.trim().replace(/[\p{Cc} "<>\\^`{|}]/gu, percentEncode);
  if (!encoded) return undefined;
  const scheme = schemeOf(encoded);
  return scheme === undefined || isSafe(scheme) ? encoded : undefined;
}
