import { percentEncode } from '../anchors.js';

const LINK_SCHEMES = new Set('http https ftp ftps sftp mailto tel sms geo news irc ircs xmpp urn'.split(' '));
const MEDIA_SCHEMES = new Set(['http', 'https']);
/** Nearly every URL in a resolved topic. */
const PLAIN_PATH = /^[\w/.~%?=&#-]+$/;
const RASTER_DATA = /^data:image\/(png|gif|jpeg|webp|avif);base64,[a-z\d+/=\s]*$/i;

/** The URL, fit for an `href`, unless its scheme could run script. */
export function safeLinkUrl(url: string | undefined): string | undefined {
  return allow(url, LINK_SCHEMES);
}

/** The same for what a page loads by itself. */
export function safeMediaUrl(url: string | undefined): string | undefined {
  return allow(url, MEDIA_SCHEMES);
}

export function safeImageUrl(url: string | undefined): string | undefined {
  return url && RASTER_DATA.test(url) ? url.replace(/\s/g, '') : safeMediaUrl(url);
}

export function schemeOf(url: string): string | undefined {
  return /^([^/?#:]*):/.exec(url)?.[1]?.toLowerCase();
}

function allow(url: string | undefined, schemes: ReadonlySet<string>): string | undefined {
  if (url && PLAIN_PATH.test(url)) return url;
  // Browsers skip white space and control characters in a scheme; once encoded, they match no allowed one.
  const encoded = url?.trim().replace(/[\p{Cc} "<>\\^`{|}]/gu, percentEncode);
  if (!encoded) return undefined;
  const scheme = schemeOf(encoded);
  return scheme === undefined || schemes.has(scheme) ? encoded : undefined;
}
