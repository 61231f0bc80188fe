import type { StoredObject } from '../storage/index.js';
import { digestOf, mapInParallel, sha256 } from '../util/index.js';
import type { Context } from './context.js';
import { type GroupId, servicePrefix } from './layout.js';

const MINUTE_MS = 60_000;
const VERSION_NAME = /^v1\.([0-9a-f]{64})\.(\d+)\.\d+$/;

/** Bytes that a write replaced or deleted. */
export interface Version {
  key: string;
  hash: string;
  size: number;
  /** When these bytes became the file's. */
  modified: number;
  /** When they were set aside. */
  replaced: number;
}

/** A digest, since the path itself could make the key too long. */
async function prefixOf(group: GroupId, path: string): Promise<string> {
  return `${servicePrefix('history', group)}${await digestOf(path)}/`;
}

/**
 * Concurrent writers keep the same version under one key. The minute is part of it, so that a copy left by a write that
 * failed long ago does not stand in for this one and expire early.
 */
export async function keepVersion(
  context: Context,
  group: GroupId,
  version: { path: string; hash: string; modified: number; bytes: Uint8Array },
): Promise<void> {
  const name = `v1.${version.hash}.${version.modified}.${Math.floor(context.now() / MINUTE_MS)}`;
  await context.store.put((await prefixOf(group, version.path)) + name, version.bytes, { ifAbsent: true });
}

/** Newest first; with `hash`, only the versions that have those bytes. */
export async function listVersions(context: Context, group: GroupId, path: string, hash?: string): Promise<Version[]> {
  // Format 1 kept versions under the spelling that the writer used.
  const listings = await mapInParallel([...new Set([path, path.normalize('NFD')])], async (spelling) => {
    const prefix = await prefixOf(group, spelling);
    return (await context.store.listAll({ prefix: hash ? `${prefix}v1.${hash}.` : prefix })).objects;
  });
  const versions = new Map<string, Version>();
  for (const { key, size, modified: replaced } of listings.flat()) {
    const [, hash, modified] = VERSION_NAME.exec(key.slice(key.lastIndexOf('/') + 1)) ?? [];
    if (hash) versions.set(`${hash}.${modified}`, { key, hash, size, modified: Number(modified), replaced });
  }
  return [...versions.values()].sort((a, b) => b.modified - a.modified);
}

export async function readVersion(
  context: Context,
  group: GroupId,
  path: string,
  hash: string,
): Promise<StoredObject | undefined> {
  const [version] = await listVersions(context, group, path, hash);
  const object = version && (await context.store.get(version.key));
  return object && (await sha256(object.bytes)) === hash ? object : undefined;
}
