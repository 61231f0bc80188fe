import { capitalized, deleteAll, resourceWrites, settingsBody } from './content-paths.js';
import {
  content,
  errors,
  type Operation,
  type PathItem,
  readable,
  reading,
  record,
  success,
  writing,
} from './operation.js';
import { arrayOf, described, object, ref, type Schema, STRING } from './schema.js';

const LISTING = ['fmt', 'json', 'limit', 'cursor'];
const BYTES: Record<string, Schema> = { 'application/octet-stream': {} };

function directory(id: string, summary: string, ...more: string[]): Operation {
  const responses = { 200: readable('What may come next in the path.', 'List') };
  return reading({ id, tag: 'Discovery', summary, parameters: [...LISTING, ...more], responses });
}

function fixed(id: string, summary: string, schema: Schema, ...failures: number[]): PathItem {
  const responses = {
    200: { description: 'The answer, always as JSON.', content: content({ 'application/json': schema }) },
    ...errors(...failures),
  };
  return { get: { id, tag: 'Discovery', summary, responses } };
}

export function discoveryPaths(): [string, PathItem][] {
  const createGroup = writing({
    id: 'createGroup',
    tag: 'Writing',
    summary: 'Create a group, named by Slug or in the body',
    parameters: ['Slug'],
    body: settingsBody({ 'name?': STRING, 'id?': described(STRING, 'The same as `name`.') }),
    responses: { 201: record('It is created.', 'Group'), ...errors(409) },
  });
  const groupsUnder = (type: string): [string, PathItem] => [
    `/v0/{lang}/${type}`,
    { get: directory(`list${capitalized(type)}Groups`, `List the groups whose ${type}s the caller may see`) },
  ];
  return [
    ['/', { get: directory('listVersions', 'Get the manual; with a format, list the versions') }],
    [
      '/health',
      fixed('checkHealth', 'Check that the service reaches its bucket', object({ status: { const: 'ok' } }), 503),
    ],
    ['/openapi.json', fixed('getOpenApi', 'Get this description', { type: 'object' })],
    ['/v0', { get: directory('listLanguages', 'List the languages', 'view') }],
    ['/v0/{lang}', { get: directory('listDataTypes', 'List the data types', 'view') }],
    ['/v0/{lang}/content', { get: directory('listGroups', 'List the groups', 'view'), post: createGroup }],
    ...['image', 'file', 'event'].map(groupsUnder),
  ];
}

function createFile(type: 'image' | 'file'): Operation {
  const batch = object({
    'put?': described(
      arrayOf({ contentMediaType: 'application/octet-stream' }),
      'Each has its percent-encoded path as its filename.',
    ),
    'delete?': described(arrayOf(STRING), 'Paths.'),
  });
  const takesBatch = type === 'file';
  return writing({
    id: `create${capitalized(type)}`,
    tag: 'Files',
    summary: `Create one ${type}, named by Slug${takesBatch ? '; or store and delete many' : ''}`,
    parameters: ['Slug'],
    body: { ...BYTES, ...(takesBatch && { 'multipart/form-data': batch }) },
    responses: {
      ...(takesBatch && { 200: record('The batch is done. Each item has a status of its own.', 'Batch') }),
      201: record('It is created.', 'Resource'),
      ...errors(409, 422),
    },
  });
}

export function filePaths(type: 'image' | 'file'): [string, PathItem][] {
  const name = capitalized(type);
  const reports = {
    anyOf: [ref('DiagnosticList'), ref('UserList'), ref('VersionList'), described({}, 'A stored JSON file.')],
  };
  const collection: PathItem = {
    get: reading({
      id: `list${name}s`,
      tag: 'Files',
      summary: `List the ${type}s of a group`,
      parameters: LISTING,
      responses: { 200: readable('Sorted by path.', 'FileList') },
    }),
    post: createFile(type),
    delete: deleteAll(`delete${name}s`, 'Files', `Delete all the ${type}s of a group`),
  };
  const get = reading({
    id: `get${name}`,
    tag: 'Files',
    summary: `Get one ${type}, or a report on it`,
    parameters: [...LISTING, 'diagnostics', 'usedby', 'history', 'version', 'Range', 'If-Range'],
    responses: {
      200: success('Its bytes, unless a report is asked for.', { '*/*': {}, 'application/json': reports }),
      206: success('The range that was asked for.', { '*/*': {} }, 'Content-Range'),
      ...errors(416),
    },
  });
  return [
    [`/v0/{lang}/${type}/{group}`, collection],
    [`/v0/{lang}/${type}/{group}/{path}`, { get, ...resourceWrites(type, 'Files', BYTES) }],
  ];
}

export function eventPaths(): [string, PathItem][] {
  const get = reading({
    id: 'listEvents',
    tag: 'Events',
    summary: 'List the changes to a group',
    parameters: [...LISTING, 'since'],
    responses: { 200: readable('Oldest first.', 'EventList'), ...errors(410) },
  });
  return [['/v0/{lang}/event/{group}', { get }]];
}

export function memberPaths(): [string, PathItem][] {
  const tag = 'Members';
  const body = { 'application/json': object({ 'name?': STRING, 'rights?': ref('Rights') }) };
  const created = { 201: record('The member is created. Only this answer has the token.', 'Member') };
  const collection: PathItem = {
    get: reading({
      id: 'listMembers',
      tag,
      summary: 'List the members',
      needsToken: true,
      parameters: LISTING,
      responses: { 200: readable('All for the admin, and for a member only itself.', 'MemberList') },
    }),
    post: writing({
      id: 'createMember',
      tag,
      summary: 'Create a member',
      parameters: ['Slug'],
      body,
      responses: { ...created, ...errors(409) },
    }),
  };
  const member: PathItem = {
    get: reading({
      id: 'getMember',
      tag,
      summary: 'Get a member',
      needsToken: true,
      parameters: ['fmt', 'json'],
      responses: {
        200: readable('Its rights.', 'Member'),
      },
    }),
    put: writing({
      id: 'putMember',
      tag,
      summary: 'Create a member, or replace its rights',
      parameters: ['If-None-Match'],
      body,
      responses: { 200: record('Its rights are replaced.', 'Member'), ...created, ...errors(412) },
    }),
    delete: writing({
      id: 'revokeMember',
      tag,
      summary: 'Revoke a member',
      responses: { 204: { description: 'Its token no longer works.' } },
    }),
  };
  return [
    ['/v0/{lang}/member', collection],
    ['/v0/{lang}/member/{member}', member],
  ];
}
