import { ApiError, type Client, createClient, type FileItem, type Group, type List } from '../client/index.js';
import { languageOf, UsageError } from './command.js';
import { chooseName, listed } from './names.js';
import { say } from './terminal.js';

/** A slow link can need minutes for the largest file. */
const REQUEST_TIMEOUT_MS = 300_000;

export const REMOTE_OPTIONS = {
  url: { type: 'string' },
  group: { type: 'string' },
  lang: { type: 'string' },
} as const;

export type GroupSettings = NonNullable<Parameters<Group['configure']>[0]>;

/** A group's settings, as the API shows them. */
export type ShownSettings = { [Name in keyof GroupSettings]?: NonNullable<GroupSettings[Name]> };

/** A running API, and the place in it that the user named. */
export interface Remote {
  client: Client;
  lang: string;
  group?: string;
  /** As the address spells it. */
  map?: string;
}

export function environmentToken(): string | undefined {
  return process.env.DITA_EDGE_TOKEN?.trim() || process.env.ADMIN_TOKEN?.trim() || undefined;
}

function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.username || url?.password) throw new UsageError('The URL holds a password. Put a token in DITA_EDGE_TOKEN.');
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new UsageError(`"${text}" is not the URL of an API. Use one such as https://docs.example.com.`);
}

function explainRetry(error: ApiError, milliseconds: number): void {
  if (error.code === 'indexing') say('Waiting for the group to be indexed.');
  else say(`Trying again in ${(milliseconds / 1000).toFixed(1)} s. ${error.message}`);
}

/**
 * `url` is the API's own, or the address of a group or a map in it, as a browser shows it. `usualLang` applies if
 * neither it nor a flag names a language.
 */
export function connect(options: { url?: string; group?: string; lang?: string }, usualLang?: string): Remote {
  if (!options.url) throw new UsageError('Give the address of the API with --url.');
  const { origin, pathname } = parseUrl(options.url);
  const [, base = '', below = ''] = /^(.*?)(?:\/v0(\/.*)?)?$/.exec(pathname) ?? [];
  const [, lang, , group, map] = below
    .replace(/\.(xml|json|html|md)$/, '')
    .split('/')
    .map((segment) => decodeURIComponent(segment) || undefined);
  const client = createClient({
    url: origin + base,
    token: environmentToken(),
    onRetry: explainRetry,
    cacheSize: 0,
    fetch: (url, init) => fetch(url, { ...init, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) }),
  });
  return { client, lang: languageOf(options.lang ?? lang ?? usualLang), group: options.group ?? group, map };
}

/** Refuses an answer that a redirect has fetched from another language, where the group does exist. */
export function requireLanguage(group: Group, { _links }: List): void {
  const href = _links.self?.href ?? '';
  const [, lang = ''] = /\/v0\/([^/]+)\/(?:content|file)\//.exec(href) ?? [];
  if (lang.toLowerCase() === group.lang.toLowerCase()) return;
  const detail = `The group "${group.name}" is not in ${group.lang}. It is in ${lang}: choose that with --lang.`;
  throw new ApiError(href, 404, { code: 'not-found', detail });
}

/** Fails unless the group exists, in its language. */
export async function settingsOf(client: Client, group: Group): Promise<ShownSettings> {
  const url = `v0/${group.lang}/content/${encodeURIComponent(group.name)}.json?limit=1`;
  const list = await client.get<List & { settings?: ShownSettings }>(url);
  requireLanguage(group, list);
  return list.settings ?? {};
}

export function readerUrl(client: Client, { lang, name }: Group): string {
  return client.url(`v0/${lang}/content/${encodeURIComponent(name).replaceAll('%40', '@')}?view`);
}

/** The files of a group, in its language and no other, by path in NFC. Each keeps the spelling that the group has. */
export async function storedFiles(client: Client, group: Group): Promise<Map<string, FileItem>> {
  const first = await client.get<List<FileItem>>(`v0/${group.lang}/file/${encodeURIComponent(group.name)}.json`);
  requireLanguage(group, first);
  const files = new Map<string, FileItem>();
  for await (const file of client.items(first)) {
    const path = file.path.normalize();
    if (path === file.path || !files.has(path)) files.set(path, file);
  }
  return files;
}

/** Adds where the token comes from to an error that is about it. */
export function withTokenHint(error: unknown): never {
  if (!(error instanceof ApiError) || (error.status !== 401 && error.status !== 403)) throw error;
  const variable = process.env.DITA_EDGE_TOKEN?.trim() ? 'DITA_EDGE_TOKEN' : 'ADMIN_TOKEN';
  const hint = environmentToken() ? `The token came from ${variable}.` : 'Put a token in DITA_EDGE_TOKEN.';
  throw new Error(`${error.message}\n${hint}`);
}

export function inRelease(group: Group, release: string | undefined): Group {
  return release === undefined ? group : group.at(release);
}

export async function gather<Entry>(entries: AsyncIterable<Entry>): Promise<Entry[]> {
  const gathered: Entry[] = [];
  for await (const entry of entries) gathered.push(entry);
  return gathered;
}

function onlyOne(kind: 'group' | 'map', names: readonly string[]): string {
  if (names.length === 1 && names[0]) return names[0];
  throw new UsageError(
    names.length ? `Choose a ${kind} with --${kind}: ${listed(names)}.` : `The API lists no ${kind}.`,
  );
}

export async function onlyGroup(client: Client, lang: string): Promise<string> {
  const groups = await gather(client.items(await client.get<List>(`v0/${lang}/content.json`)));
  return onlyOne(
    'group',
    groups.map(({ name }) => name),
  );
}

/** Without a wanted one, it is the group's only map, or else the one that its settings name. */
export async function chooseMap(client: Client, group: Group, wanted: string | undefined): Promise<string> {
  const names = (await gather(group.list({ type: 'map' }))).map(({ name }) => name.slice('map/'.length));
  const name = wanted ?? (names.length > 1 ? (await settingsOf(client, group)).map : undefined);
  return name === undefined ? onlyOne('map', names) : chooseName('map', name, names);
}
