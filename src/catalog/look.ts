import { Problem } from '../util/index.js';
import { isSafePath } from './layout.js';

interface LookLink {
  title: string;
  href: string;
}

/** How a group's pages look, in the reader and in the HTML export. Files are named by their paths in the group. */
export interface Look {
  logo?: string;
  /** In place of `logo` on a dark background. */
  darkLogo?: string;
  favicon?: string;
  /** As `#rrggbb`. */
  accent?: string;
  /** Its rules follow the reader's own. */
  stylesheet?: string;
  headerLinks?: LookLink[];
  footerLinks?: LookLink[];
  /** A line of text in the footer. */
  copyright?: string;
}

const MOST_LINKS = 12;
const MOST_CHARACTERS = 500;
const IMAGE_EXTENSIONS = ['.svg', '.png', '.jpg', '.jpeg', '.gif', '.webp', '.avif', '.ico'];
/** A relative address would lead somewhere else from each page, and browsers read `/\` as `//`. */
const LINK_ADDRESS = /^(https?:\/\/[^/]|mailto:.|tel:.|\/(?!\/))/i;

type Parser<Value> = (value: unknown, name: string) => Value;

function refusal(name: string, rule: string, value: unknown): Problem {
  const found = value === undefined ? 'missing' : JSON.stringify(value).slice(0, 80);
  return new Problem('bad-request', `The setting ${name} must be ${rule}. It is ${found}.`);
}

function membersOf(value: unknown, name: string, allowed: readonly string[]): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw refusal(name, 'an object', value);
  const unknown = Object.keys(value).find((key) => !allowed.includes(key));
  if (unknown === undefined) return value as Record<string, unknown>;
  const detail = `The setting ${name} has no member ${JSON.stringify(unknown)}. It takes: ${allowed.join(', ')}.`;
  throw new Problem('bad-request', detail, { allowed });
}

function text(value: unknown, name: string): string {
  if (typeof value === 'string' && value.trim() && value.length <= MOST_CHARACTERS) return value;
  throw refusal(name, `text of 1 to ${MOST_CHARACTERS} characters`, value);
}

/** Whoever may see a page may fetch these files, so the extension keeps a document from being named. */
function file(extensions: readonly string[]): Parser<string> {
  return (value, name) => {
    const path = typeof value === 'string' ? value.replace(/^\.\//, '').normalize() : '';
    const isOfType = extensions.some((extension) => path.toLowerCase().endsWith(extension));
    if (isOfType && isSafePath(path)) return path;
    throw refusal(name, `the path of a file in the group that ends in ${extensions.join(', ')}`, value);
  };
}

function colour(value: unknown, name: string): string {
  if (typeof value !== 'string' || !/^#([\da-f]{3}){1,2}$/i.test(value)) {
    throw refusal(name, 'a colour such as "#0a5fc2"', value);
  }
  return (value.length === 4 ? value.replace(/\w/g, '$&$&') : value).toLowerCase();
}

function link(value: unknown, name: string): LookLink {
  const members = membersOf(value, name, ['title', 'href']);
  const title = text(members.title, `${name}.title`);
  const href = text(members.href, `${name}.href`);
  if (LINK_ADDRESS.test(href) && !/[\p{Cc}\s\\]/u.test(href)) return { title, href };
  throw refusal(
    `${name}.href`,
    'an address without spaces that starts with https://, http://, mailto:, tel: or /',
    href,
  );
}

function links(value: unknown, name: string): LookLink[] {
  if (!Array.isArray(value) || value.length > MOST_LINKS) {
    throw refusal(name, `a list of up to ${MOST_LINKS} links, each with a title and an href`, value);
  }
  return value.map((each, at) => link(each, `${name}[${at}]`));
}

const PARSERS: { [Name in keyof Look]-?: Parser<Look[Name]> } = {
  logo: file(IMAGE_EXTENSIONS),
  darkLogo: file(IMAGE_EXTENSIONS),
  favicon: file(IMAGE_EXTENSIONS),
  accent: colour,
  stylesheet: file(['.css']),
  headerLinks: links,
  footerLinks: links,
  copyright: text,
};

/** Throws a `Problem` that names the member at fault. Equal looks come out as equal JSON, and an empty one as nothing. */
export function parseLook(value: unknown): Look | undefined {
  if (value === null || value === undefined) return undefined;
  const members = membersOf(value, 'look', Object.keys(PARSERS));
  const entries = Object.entries(PARSERS).flatMap(([name, parse]) =>
    (members[name] ?? null) === null ? [] : [[name, parse(members[name], `look.${name}`)]],
  );
  const look: Look = Object.fromEntries(entries);
  if (look.darkLogo && !look.logo) throw new Problem('bad-request', 'The setting look.darkLogo needs look.logo too.');
  return entries.length ? look : undefined;
}

/** The paths of the files that a look names. */
export function filesOfLook({ logo, darkLogo, favicon, stylesheet }: Look = {}): string[] {
  return [...new Set([logo, darkLogo, favicon, stylesheet])].filter((path) => path !== undefined);
}
