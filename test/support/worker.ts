import { join } from 'node:path';
import { PROJECT_ROOT } from '../../scripts/bundle.js';
import { bucketGroups, groupsOf, projectGroups } from '../../scripts/local/groups.js';
import { startServer } from '../../scripts/local/server.js';

interface Seed {
  /** Objects by their keys, such as `en/demo/topic/a.dita`. */
  files?: Record<string, string | Uint8Array>;
  /** Ordinary DITA projects, each to be a group in English. */
  folders?: string[];
  /** Also load `content/`. */
  sample?: boolean;
  env?: Record<string, string>;
}

/** Starts the real Worker in workerd, with R2 and KV, and with the given groups indexed. Call `stop` afterwards. */
export async function startWorker({ files = {}, folders, sample, env }: Seed = {}) {
  const groups = [
    ...groupsOf(new Map(Object.entries(files).map(([key, content]) => [key, () => Buffer.from(content)]))),
    ...(folders ? await projectGroups(folders, 'en', console.warn) : []),
    ...(sample ? await bucketGroups(join(PROJECT_ROOT, 'content'), console.warn) : []),
  ];
  const logs: string[] = [];
  const server = await startServer({ groups, env, log: (line) => logs.push(line) });
  return {
    ...server,
    logs,
    /** The headers of a request by the admin. */
    admin: { Authorization: `Bearer ${server.adminToken}` },
    /** Takes a root-relative path, and follows no redirect. */
    fetch: (path: string, init?: RequestInit) => fetch(new URL(path, server.url), { redirect: 'manual', ...init }),
  };
}
