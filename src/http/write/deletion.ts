import { changeSettings } from '../../catalog/configure.js';
import { isDocumentKind } from '../../catalog/layout.js';
import { makeReady, refresh } from '../../catalog/refresh.js';
import { applyWrites } from '../../catalog/write.js';
import { usersOf } from '../../dita/index.js';
import { Problem } from '../../util/problem.js';
import { continueInNextRequest } from '../continuation.js';
import { notFound } from '../errors.js';
import type { Visit } from '../exchange.js';
import { writeConditionOf } from '../preconditions.js';
import { hasFlag } from '../query.js';
import { fileOf } from '../read/files.js';
import { listedName } from '../read/reports.js';
import type { Reply } from '../reply.js';
import { documentOf } from '../subject.js';
import { visitOf } from '../visit.js';

const MOST_NAMED_USERS = 100;
/** A file is read, kept in the history and marked; the rest is for retries. */
const CALLS_PER_FILE = 4;

function isForced({ query }: Visit): boolean {
  return hasFlag(query.parameters, 'force');
}

async function refuseIfUsed(visit: Visit, path: string): Promise<void> {
  const { project, group } = visit;
  const referring = new Set((await usersOf(project, path)).map((user) => user.path).filter((user) => user !== path));
  const users = [...referring].sort().map((user) => listedName(visit, user));
  const isSetting = (['map', 'filter'] as const).some(
    (kind) => project.pathOf(kind, group.settings[kind] ?? '') === path,
  );
  if (isSetting) users.unshift("the group's settings");
  if (!users.length) return;
  const named = users.slice(0, 10).join(', ') + (users.length > 10 ? ` and ${users.length - 10} more` : '');
  const detail = `"${path}" is used by ${named}. Take those references out, or add ?force.`;
  throw new Problem('in-use', detail, { users: users.slice(0, MOST_NAMED_USERS) });
}

async function addressedPath(visit: Visit): Promise<string> {
  const { queryType, dataType, name = '' } = visit.address;
  if (isDocumentKind(queryType)) return documentOf(visit, queryType);
  const path = await fileOf(visit, dataType === 'image' ? 'image' : 'file');
  if (path === undefined) throw notFound(`The group has no ${dataType}`, name, visit.project.allPaths());
  return path;
}

export async function deleteResource(visit: Visit, author: string): Promise<Reply> {
  const check = writeConditionOf(visit.request, visit.address.name ?? '');
  const path = await addressedPath(visit).catch((error) => {
    check?.(undefined);
    throw error;
  });
  if (!isForced(visit)) await refuseIfUsed(visit, path);
  const [outcome] = await applyWrites(visit.group, [{ path, check }], author);
  if (outcome === 'absent') throw new Problem('not-found', `"${path}" has just been deleted by another request.`);
  return { status: 204, links: [{ rel: 'up', href: visit.urls.group() }] };
}

function pathsIn({ project, address: { queryType, dataType } }: Visit): readonly string[] {
  if (isDocumentKind(queryType)) return project.pathsOf(queryType);
  return dataType === 'image' ? project.pathsOf('image') : project.allPaths();
}

/** Tells whether the collection is empty afterwards. */
async function emptyOut(visit: Visit, author: string): Promise<boolean> {
  const paths = pathsIn(visit);
  if (paths.length && !isForced(visit)) {
    throw new Problem(
      'not-empty',
      `It holds ${paths.length} file${paths.length > 1 ? 's' : ''}. Add ?force to delete all of them.`,
    );
  }
  const writes = paths.slice(0, Math.floor(visit.context.store.callsLeft / CALLS_PER_FILE)).map((path) => ({ path }));
  await applyWrites(visit.group, writes, author);
  return pathsIn(visitOf(visit, visit.group)).length === 0;
}

/** All the documents of one type, all the images, or all the files. */
export async function deleteCollection(visit: Visit, author: string): Promise<Reply> {
  if (!(await emptyOut(visit, author))) return continueInNextRequest(visit);
  return { status: 204, links: [{ rel: 'up', href: visit.urls.group() }] };
}

export async function deleteGroup(visit: Visit, author: string): Promise<Reply> {
  const { group, context } = visit;
  if (!(await emptyOut(visit, author))) return continueInNextRequest(visit);
  // Files that another tool added would bring the group back, and as a public one.
  await refresh(group);
  await makeReady(group);
  if (!(await emptyOut(visitOf(visit, group), author))) return continueInNextRequest(visit);
  const deletedAt = Math.max(context.now(), group.catalog.head.time + 1);
  await changeSettings(group, () => ({ ...group.settings, deleted: true, deletedAt }), author);
  return { status: 204, links: [{ rel: 'up', href: visit.urls.groups() }] };
}
