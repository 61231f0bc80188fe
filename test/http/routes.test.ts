import { describe, expect, it } from 'vitest';
import { RESOURCES } from '../../src/http/routes/resources.js';
import { parametersOf } from '../../src/http/routes/route.js';
import { serveRoute } from '../../src/http/routes/serve.js';
import { ROUTES } from '../../src/http/routes/table.js';
import { JWT_SECRET, readerToken } from '../readers/helpers.js';
import { ADMIN_TOKEN, excluding, map, memberToken, startApi, topic, upload } from '../support/api.js';
import { parametersRead } from '../support/source.js';

const FILES = {
  'guide.ditamap': map('Guide', '<topicref href="open.dita"/><topicref href="inner.dita" audience="staff"/>'),
  'open.dita': topic(
    'open',
    'Open',
    '<p audience="staff">xyzzy</p><draft-comment>xyzzy</draft-comment><image href="logo.png"/>',
  ),
  'inner.dita': topic('inner', 'xyzzy'),
  'public.ditaval': excluding('audience', 'staff'),
  'logo.png': 'logo',
};
const VISIBILITIES = ['public', 'published', 'private'];
const VALUES = { q: 'open', version: '0', restore: '0', resourceid: 'x', changes: '0' };
/** What the rows that are selected by more than parameters need. */
const SELECTED_BY = {
  'versions root': { query: ['json'] },
  'map list map': { query: ['fmt=md'] },
  'batch files': { headers: { 'Content-Type': 'multipart/form-data; boundary=x' } },
};

const api = startApi({ jwtSecret: JWT_SECRET });
for (const visibility of VISIBILITIES) {
  await upload(api.bucket, FILES, visibility);
  await api.write('PUT', `/v0/en/content/${visibility}`, {
    visibility,
    map: 'guide',
    filter: 'public',
    views: [{ role: 'customer', map: 'guide', filter: 'public' }],
  });
}
const CALLERS = {
  admin: ADMIN_TOKEN,
  writer: await memberToken(api, 'writer', { '*': 'write' }),
  reader: await memberToken(api, 'reader', { '*': 'read' }),
  stranger: await memberToken(api, 'stranger', { elsewhere: 'write' }),
  // Readers' tokens. Their subject is also the name of a member.
  customer: await readerToken({ sub: 'writer', roles: ['customer'] }),
  visitor: await readerToken({ sub: 'admin', roles: ['other'] }),
  anonymous: undefined,
};

function isAdmitted(access: string, caller: string, visibility: string) {
  const mayWrite = caller === 'admin' || caller === 'writer';
  const mayRead = mayWrite || caller === 'reader';
  return {
    anyone: true,
    views: true,
    session: true,
    member: mayRead || caller === 'stranger',
    admin: caller === 'admin',
    view: mayRead || caller === 'customer' || visibility !== 'private',
    sources: mayRead || visibility === 'public',
    history: mayRead,
    configure: mayWrite,
    write: mayWrite,
  }[access];
}

/** Each write has a precondition that fails, or a body that is refused, so that the groups stay as they are. */
function requestFor(route, resource, group: string, caller: string) {
  const name = { map: 'guide', filter: 'public' }[resource] ?? 'open';
  const member = route.method ? 'no body' : caller;
  const values = { lang: 'en', group, map: 'guide', name, path: 'logo.png', member, release: '0' };
  const { query = [], headers = {} } = SELECTED_BY[`${route.name} ${resource}`] ?? {};
  const path = RESOURCES[resource][0].replace(/\{(\w+)\}/g, (_, segment) => values[segment]);
  const selectors = (route.on ?? []).map((parameter) => `${parameter}=${VALUES[parameter] ?? ''}`);
  const write = route.method && { body: resource === 'groups' ? { name: group } : '<', method: route.method };
  const init = { ...write, token: CALLERS[caller], headers: { ...headers, ...(write && { 'If-Match': '"0"' }) } };
  return [`${path}?${[...selectors, ...query].join('&')}`, init] as const;
}

const rows = ROUTES.flatMap((route) => route.at.map((resource) => ({ route, resource })));

describe('the table of routes', () => {
  it.each(rows)('lets just the declared callers use "$route.name" at $resource', async ({ route, resource }) => {
    for (const visibility of VISIBILITIES) {
      for (const caller of Object.keys(CALLERS)) {
        const response = await api.request(...requestFor(route, resource, visibility, caller));
        const label = `${caller} in ${visibility}`;
        const text = await response.text();
        if (isAdmitted(route.access, caller, visibility))
          expect([401, 403, 405, 500], label).not.toContain(response.status);
        else expect(response.status, label).toBe(caller === 'anonymous' ? 401 : 403);
        if (!isAdmitted('sources', caller, visibility)) expect(text, label).not.toContain('xyzzy');
      }
    }
  });

  it.each(rows.filter(({ route }) => !route.method))(
    'reaches "$route.name" at $resource',
    async ({ route, resource }) => {
      const [href, init] = requestFor(route, resource, 'public', 'admin');
      const page = await (await api.request(`${href}&doc`, init)).text();
      expect(page).toContain(
        `Handler</th><td>${route.name}</td></tr><tr><th scope="row">Purpose</th><td>${route.summary}<`,
      );
    },
  );

  it('gives Allow from the rows that fit the address', async () => {
    const allow = async (path: string) => (await api.request(path, { method: 'PATCH' })).headers.get('allow');
    expect(await allow('/v0/en/content/public')).toBe('GET, HEAD, PUT, DELETE, OPTIONS');
    expect(await allow('/v0/en/content/public?refresh')).toBe('GET, HEAD, PUT, DELETE, POST, OPTIONS');
    expect(await allow('/v0/en/put/public/topic/open')).toBe('PUT, OPTIONS');
    expect(await allow('/health')).toBe('GET, HEAD, OPTIONS');
  });

  it('declares each parameter that a handler reads', () => {
    const declared = ROUTES.flatMap(parametersOf);
    expect(parametersRead().filter((name) => !declared.includes(name))).toEqual([]);
  });

  it('refuses a route that declares no access', async () => {
    const route = { name: 'careless', handler: () => ({ body: 'xyzzy' }) };
    await expect(serveRoute({ request: { address: {} }, route, trace: {} })).rejects.toMatchObject({ status: 403 });
  });
});
