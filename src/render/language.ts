import { memoize } from './memoize.js';

const RIGHT_TO_LEFT_LANGUAGES = /^(ar|arc|ckb|dv|fa|he|iw|ji|ks|nqo|prs|ps|sd|syr|ug|ur|yi)(-|$)/;
const RIGHT_TO_LEFT_SCRIPTS = new Set(['adlm', 'arab', 'hebr', 'nkoo', 'rohg', 'syrc', 'thaa']);

/** The value as a BCP 47 tag, if it has the shape of one. Authors often write `en_US`. */
export function languageTag(value: string | undefined): string | undefined {
  const tag = value?.trim().replaceAll('_', '-');
  return tag && /^[a-z]{2,8}(-[a-z\d]{1,8})*$/i.test(tag) ? tag : undefined;
}

/** The direction in which a language is written. A script subtag decides: `az-Arab`, `ks-Deva`. */
export const directionOf: (lang: string) => 'ltr' | 'rtl' = memoize((lang) => {
  const tag = languageTag(lang)?.toLowerCase() ?? '';
  const script = /^[a-z]+-([a-z]{4})(-|$)/.exec(tag)?.[1];
  return (script ? RIGHT_TO_LEFT_SCRIPTS.has(script) : RIGHT_TO_LEFT_LANGUAGES.test(tag)) ? 'rtl' : 'ltr';
});

/** `lang` and `dir` for an element that starts a language. */
export function languageAttributes(lang: string): { lang: string; dir: string } {
  return { lang: languageTag(lang) ?? 'en', dir: directionOf(lang) };
}
