import { remember } from '../../../util/index.js';
import { addressOf, type DitaAddress, locate } from '../../common/index.js';
import type { Profile } from '../../conditions/profile.js';
import { type Database, type FileInfo, QUERIES } from './queries.js';

type Name = keyof typeof QUERIES;
type Arguments<N extends Name> = (typeof QUERIES)[N] extends (db: Database, ...rest: infer A) => unknown ? A : never;
type Query = (db: Database, ...rest: string[]) => unknown;

const BY_INITIAL = new Map(Object.entries(QUERIES).map(([name, ask]) => [name.charAt(0), ask as Query]));
const MAX_ARGUMENTS = 4;
const RESERVED = /[%|]/;

/** The query's initial, then its arguments between bars, without the empty ones at the end. */
function encodeQuery(name: Name, values: readonly string[]): string {
  let encoded = name.charAt(0);
  let bars = '';
  for (const value of values) {
    if (value !== '') encoded += bars + (RESERVED.test(value) ? value.replace(/[%|]/g, encodeURIComponent) : value);
    bars = value === '' ? `${bars}|` : '|';
  }
  return encoded;
}

/** The current result of a query that `QueryTracker` recorded. */
export function rerunQuery(db: Database, encoded: string): unknown {
  const values = encoded.slice(1).split('|');
  while (values.length < MAX_ARGUMENTS) values.push('');
  const unescaped = encoded.includes('%') ? values.map(decodeURIComponent) : values;
  return BY_INITIAL.get(encoded.charAt(0))?.(db, ...unescaped);
}

/** The file, topic or element that an href names. */
export interface Located {
  file: FileInfo;
  fragment?: string;
  address: DitaAddress;
  /** The page, where the name that was used is one page's. */
  page?: string;
  caseDiffers?: boolean;
}

/** The result for an href that names no file. */
interface NotFound {
  file?: undefined;
  address: DitaAddress;
}

/** Each result has its query beside it, so that all the pages which record that query hold one string. */
export type QueryCache = Map<string, { encoded: string; result: unknown }>;

const MAX_CACHED = 10_000;

/** Runs queries, caches their results, and records each as a dependency. Handlers read the inputs in no other way. */
export class QueryTracker {
  private readonly recorded = new Set<string>();
  private readonly locations = new Map<string, Map<string, Located | NotFound>>();
  private readonly profiles = new Map<string, Profile>();

  /** `cache` is shared by the resolutions of one request. */
  constructor(
    private readonly db: Database,
    private readonly cache: QueryCache,
  ) {}

  get dependencies(): string[] {
    return [...this.recorded];
  }

  ask<N extends Name>(name: N, ...values: Arguments<N> & string[]): ReturnType<(typeof QUERIES)[N]> {
    const encoded = encodeQuery(name, values);
    let known = this.cache.get(encoded);
    if (!known) {
      known = { encoded, result: (QUERIES[name] as Query)(this.db, ...values) };
      if (this.cache.size >= MAX_CACHED) this.cache.clear();
      this.cache.set(encoded, known);
    }
    this.recorded.add(known.encoded);
    return known.result as ReturnType<(typeof QUERIES)[N]>;
  }

  /** Also finds the names that `copy-to` and branch filters make. */
  locate(from: string, href: string): Located | NotFound {
    return this.locations.get(from)?.get(href) ?? this.locateOnce(from, href);
  }

  private locateOnce(from: string, href: string): Located | NotFound {
    let file: FileInfo | undefined;
    const find = (wanted: string) => {
      file = this.ask('file', wanted);
      return file?.path;
    };
    const { path, found, fragment, caseDiffers } = locate({ find }, from, href);
    const address = addressOf(path, fragment);
    if (found) file ??= this.ask('file', path);
    const location = file
      ? { file, fragment, address, page: file.page, caseDiffers: caseDiffers && !file.isAlias }
      : { address };
    remember(this.locations, from, () => new Map<string, Located | NotFound>()).set(href, location);
    return location;
  }

  profileOf(branch: string): Profile {
    return remember(this.profiles, branch, () => {
      this.ask('rules', branch);
      return this.db.model.rulesOf(branch).profile;
    });
  }
}
