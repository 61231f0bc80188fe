import type { ObjectInfo } from '../storage/bucket.js';
import { mapInParallel } from '../util/async.js';
import { jsonBytes, parseJson } from '../util/bytes.js';
import { checkFormat } from '../util/problem.js';
import type { Context } from './context.js';
import { type GroupId, SERVICE_PREFIX } from './layout.js';

const FORMAT = 1;
const PREFIX = `${SERVICE_PREFIX}settings/`;
const MD5 = /^[0-9a-f]{32}$/;

export type Visibility = 'public' | 'private' | 'published';

export interface Settings {
  visibility: Visibility;
  title?: string;
  /** The name of the default map, and under `published` the one that anyone may read. */
  map?: string;
  /** The name of the filter that anonymous callers read through under `published`. */
  filter?: string;
  /** A deleted group's log and history stay, so its settings do too. */
  deleted?: true;
  /** When a group of this name was last deleted. Earlier events are for those with a right to read. */
  deletedAt?: number;
}

export const DEFAULT_SETTINGS: Settings = { visibility: 'public' };

export interface StoredSettings extends GroupId {
  etag: string;
  settings: Settings;
}

/** By group first, so that one listing gives a group in all its languages. */
function keyOf({ lang, name }: GroupId): string {
  return `${PREFIX}${name}/${lang}.json`;
}

function decode(group: GroupId, bytes: Uint8Array): Settings {
  const { format, ...settings } = parseJson<Settings & { format: number }>(bytes);
  checkFormat(`The settings of "${group.name}"`, format, FORMAT);
  return settings;
}

/** An MD5 names the bytes, and most groups have the same settings: those are then read once. */
function memoKey({ key, etag }: ObjectInfo): string {
  return MD5.test(etag) ? `settings:${etag}` : `settings:${key}:${etag}`;
}

/** The settings of one group in each of its languages, or of every group. */
export async function listSettings({ store, memory }: Context, name?: string): Promise<StoredSettings[]> {
  const { objects } = await store.listAll({ prefix: name === undefined ? PREFIX : `${PREFIX}${name}/` });
  const groupAt = (key: string): GroupId => {
    const [name = '', lang = ''] = key.slice(PREFIX.length, -'.json'.length).split('/');
    return { lang, name };
  };
  const read = async (listed: ObjectInfo): Promise<Settings | undefined> => {
    const known = memory.structures.get(memoKey(listed)) as Settings | undefined;
    const object = known ? undefined : await store.get(listed.key);
    if (!object) return known;
    const settings = decode(groupAt(listed.key), object.bytes);
    memory.structures.set(memoKey(object), settings, object.size * 3);
    return settings;
  };
  await mapInParallel([...new Map(objects.map((object) => [memoKey(object), object])).values()], read);
  const all = await mapInParallel(objects, async (object) => {
    const settings = await read(object);
    return settings ? [{ ...groupAt(object.key), etag: object.etag, settings }] : [];
  });
  return all.flat();
}

/** Gives the new etag, or nothing if the settings are no longer `before`. */
export function storeSettings(
  { store }: Context,
  group: GroupId,
  settings: Settings,
  before: StoredSettings | undefined,
): Promise<string | undefined> {
  const condition = before ? { ifMatch: before.etag } : { ifAbsent: true };
  const bytes = jsonBytes({ format: FORMAT, ...settings });
  return store.put(keyOf(group), bytes, { ...condition, contentType: 'application/json' });
}
