import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { describe, expect, it } from 'vitest';
import { map, sampleApi, startApi, topic } from '../support/api.js';
import { parametersRead } from '../support/source.js';
import { TERN } from './helpers.js';

const NEW = '/v0/en/content/new';
const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const SOURCES = { topic: topic('a', 'A', '<xref href="gone.dita"/>'), map: map('A', ''), filter: '<val/>' };

const description = await startApi().json('/openapi.json');
const resolved = (object) =>
  object.$ref
    ? object.$ref
        .split('/')
        .slice(1)
        .reduce((at, key) => at[key], description)
    : object;
const operations = Object.entries(description.paths).flatMap(([path, item]) =>
  Object.entries(item)
    .filter(([method]) => method !== 'parameters')
    .map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
);

/** The published schemas allow members to come. Here, one that is not described is a fault. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema).replaceAll('"$ref":"#', '"$ref":"openapi#'), (_, value) =>
    value?.properties ? { ...value, additionalProperties: false } : value,
  );
const ajv = addFormats(new Ajv2020({ strict: false, inlineRefs: false, code: { optimize: false } }));
// Added once, so that each component is compiled once.
ajv.addSchema({ components: closed(description.components) }, 'openapi');
const validators = new Map();

function faultsOf(schema, value) {
  if (!validators.has(schema)) validators.set(schema, ajv.compile(closed(schema)));
  return validators.get(schema)(value) ? [] : validators.get(schema).errors;
}

/** A fixed segment wins over a template, as OpenAPI says. */
function operationFor(method: string, pathname: string) {
  const fitting = operations.filter(
    (each) => each.method === method && new RegExp(`^${each.path.replace(/\{\w+\}/g, '[^/]+')}$`).test(pathname),
  );
  return fitting.sort((a, b) => a.path.split('{').length - b.path.split('{').length)[0];
}

describe('/openapi.json', () => {
  it('is valid OpenAPI 3.1, with references that resolve and ids that differ', async () => {
    const validator = new Validator();
    expect(await validator.validate(structuredClone(description))).toEqual({ valid: true });
    expect(validator.version).toBe('3.1');
    expect(() => validator.resolveRefs()).not.toThrow();
    expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  });

  it('has each parameter that the server reads', () => {
    const names = operations.flatMap(({ parameters }) => parameters.map((parameter) => resolved(parameter).name));
    expect(parametersRead().filter((name) => !names.includes(name))).toEqual([]);
  });

  it('names the server by its base path and public URL', async () => {
    expect(description.servers).toEqual([{ url: '/' }]);
    const api = startApi({ basePath: '/docs', publicUrl: 'https://example.com' });
    expect((await api.json('/docs/openapi.json')).servers).toEqual([{ url: 'https://example.com/docs' }]);
  });

  it('describes the real responses of every operation', async () => {
    const api = await sampleApi();
    const succeeded = new Set<string>();

    async function call(
      status: number,
      method: string,
      href: string,
      body?,
      headers = {},
      token: true | string = true,
    ) {
      const url = new URL(href, 'http://docs.test');
      const operation = operationFor(method, url.pathname);
      const response = await api.request(href, {
        method,
        body,
        token,
        headers: { Accept: 'application/json', ...headers },
      });
      const [text, label] = [await response.text(), `${method} ${href}`];
      expect(response.status, `${label}: ${text}`).toBe(status);
      const declared = operation.parameters.map((parameter) => resolved(parameter).name);
      const used = [...url.searchParams.keys(), ...Object.keys(headers)].map((name) =>
        name.replace(/^when\..*/, 'when'),
      );
      expect
        .soft(
          used.filter((name) => ![...declared, 'Accept', 'Content-Type'].includes(name)),
          label,
        )
        .toEqual([]);
      if (body?.constructor === Object)
        expect.soft(faultsOf(operation.requestBody.content['application/json'].schema, body), label).toEqual([]);
      expect(operation.responses, label).toHaveProperty(String(status));
      if (response.ok) succeeded.add(operation.operationId);
      if (!text) return undefined;
      const { content } = resolved(operation.responses[status]);
      const type = response.headers.get('content-type').split(';')[0];
      expect(content[type] ?? content['*/*'], `${label}: ${type}`).toBeDefined();
      if (!type.endsWith('json')) return undefined;
      expect.soft(faultsOf(content[type].schema, JSON.parse(text)), `${label}: ${text.slice(0, 600)}`).toEqual([]);
      return JSON.parse(text);
    }

    const above = [
      '/',
      '/health',
      '/reader.js',
      '/highlighter.js',
      '/openapi.json',
      '/v0',
      '/v0/en',
      '/v0/en/content',
      '/v0/en/image',
      '/v0/en/file',
      '/v0/en/event',
    ];
    const below = [
      [
        '',
        '?diagnostics',
        '?q=mast',
        '?filter=owner',
        '/topic?limit=2',
        '/topic?q=mast&facet.type=task',
        '/map',
        '/filter',
      ],
      ['/topic/install', '/topic/install?resolve', '/topic/install?usedby', '/topic/install?history', '/filter/owner'],
      [
        '/map/guide',
        '/map/guide?resolve',
        '/guide',
        '/guide?deep',
        '/guide?deep&body=html',
        '/guide?q=rain',
        '/guide?q=rain+unicorn',
        '/guide?q=rain+unicorn&match=any',
        '/guide?passages',
        '/guide?sync',
      ],
      [
        '/guide?sync&body=html&limit=2',
        '/guide?diagnostics',
        '/guide/install',
        '/guide/install?when.audience=owner&body=html',
      ],
      [
        '/guide/setup?deep',
        '/guide/llms.txt',
        '/guide/llms-full.txt',
        '/guide/sitemap.xml',
        '/guide?view',
        '/guide?doc',
      ],
      ['xml', 'html', 'md', 'ditamap'].map((format) => `/guide?fmt=${format}`),
    ].flat();
    for (const href of [...above, ...below.map((rest) => TERN + rest)]) await call(200, 'GET', href);

    const notification = '{"jsonrpc": "2.0", "method": "notifications/initialized"}';
    await call(202, 'POST', '/mcp', notification, {
      Accept: 'application/json, text/event-stream',
      'Content-Type': 'application/json',
    });

    await call(201, 'POST', '/v0/en/content', { name: 'new', title: 'New' });
    await call(200, 'PUT', NEW, { title: null, visibility: 'public' });
    await call(200, 'POST', `${NEW}?refresh`);
    const collections = [
      ...Object.entries(SOURCES).map(([kind, source]) => [`${NEW}/${kind}`, '', source]),
      ...['image', 'file'].map((type) => [`/v0/en/${type}/new`, '.svg', SVG]),
    ];
    for (const [list, extension, source] of collections) {
      const one = `${list}/a${extension}`;
      const { hash } = await call(201, 'POST', list, source, { Slug: `a${extension}` });
      await call(409, 'POST', list, source, { Slug: `a${extension}` });
      await call(412, 'PUT', one, source, { 'If-None-Match': '*' });
      await call(200, 'PUT', one, `${source}\n`, { 'If-Match': `"${hash}"` });
      await call(201, 'PUT', `${list}/sub%2Fb${extension}`, source);
      for (const href of [list, one, `${one}?history`, `${one}?usedby`, `${one}?diagnostics`, `${one}?version=${hash}`])
        await call(200, 'GET', href);
      await call(200, 'POST', `${one}?restore=${hash}`);
      await call(204, 'DELETE', one);
      await call(409, 'DELETE', list);
      await call(204, 'DELETE', `${list}?force`);
    }

    const batch = new FormData();
    for (const [name, source] of [
      ['a.dita', SOURCES.topic],
      ['m.ditamap', SOURCES.map],
      ['bad.dita', '<topic'],
    ])
      batch.append('put', new Blob([source]), name);
    await call(200, 'POST', '/v0/en/file/new', batch);
    await call(201, 'POST', `${NEW}/m`, { name: 'topic/a' });
    await call(200, 'POST', `${NEW}/m/a`);
    await call(409, 'DELETE', `${NEW}/topic/a`);
    const { token } = await call(200, 'GET', `${NEW}/m?sync`);
    await call(204, 'DELETE', `${NEW}/m/a`);
    expect((await call(200, 'GET', `${NEW}/m?sync=${token}`)).removed).toHaveLength(1);
    await call(410, 'GET', `${TERN}/guide?sync=${token}`);
    await call(200, 'GET', `${NEW}/m?history`);
    const release = '/v0/en/release/new/1.0';
    await call(201, 'PUT', release, {});
    await call(200, 'PUT', NEW, { live: '1.0' });
    await call(201, 'POST', `${NEW}/m/a`);
    for (const href of ['/v0/en/release', '/v0/en/release/new', release, `${NEW}/m?changes=live`])
      await call(200, 'GET', href);
    await call(409, 'DELETE', release);
    await call(200, 'PUT', NEW, { live: null });
    await call(204, 'DELETE', release);
    await call(204, 'DELETE', `${NEW}/m?force`);
    await call(200, 'GET', '/v0/en/event/new');

    const member = await call(201, 'POST', '/v0/en/member', { name: 'site', rights: { new: 'read' } });
    await call(200, 'PUT', '/v0/en/member/site', { rights: { '*': 'read' } });
    await call(200, 'GET', '/v0/en/member');
    await call(200, 'GET', '/v0/en/member/site');
    await call(403, 'DELETE', NEW, undefined, {}, member.token);
    await call(204, 'DELETE', '/v0/en/member/site');
    await call(401, 'GET', NEW, undefined, {}, member.token);

    await call(206, 'GET', '/v0/en/image/tern/station.svg', undefined, { Range: 'bytes=0-9' });
    await call(416, 'GET', '/v0/en/image/tern/station.svg', undefined, { Range: 'bytes=999999-' });
    await call(304, 'GET', TERN, undefined, { 'If-None-Match': '*' });
    await call(307, 'GET', `${TERN}/guide?resourceid=pairing`);
    await call(400, 'GET', `${TERN}/guide?filter=ownr`);
    await call(404, 'GET', `${TERN}/topic/instal`);
    await call(405, 'POST', NEW);
    await call(422, 'PUT', `${NEW}/topic/a`, '<topic');
    await call(204, 'DELETE', `${NEW}?force`);

    // These succeed only with an issuer, which the tests of signing in have.
    const needIssuer = operations.filter(({ path }) => path.startsWith('/sign-'));
    for (const { method, path } of needIssuer) await call(404, method, path);
    const untried = operations.filter(({ operationId }) => !succeeded.has(operationId));
    expect(untried).toEqual(needIssuer);
  });
});
