import fc from 'fast-check';
import { expect, test } from 'vitest';
import { projectOf } from '../../src/catalog/index.js';
import { effectiveConditions } from '../../src/delivery/effective-conditions.js';
import { buildPublication, openPublication } from '../../src/dita/index.js';
import { neutralLinker } from '../../src/incremental/index.js';
import { toXml } from '../../src/xml/index.js';
import { apiWith, excluding, map, topic } from '../support/api.js';
import { effort } from '../support/thorough.js';
import { derivedKeys, found, GROUP, manual, openGroup, searchUrl } from './helpers.js';

const FILES = manual({
  a: topic('a', 'A', '<p audience="admin">gasket</p>'),
  b: topic('b', 'B', '<p audience="user" rev="2">gasket</p>'),
});

test('conditions that change nothing share the plain index, until an edit gives them a meaning', async () => {
  const api = await apiWith(FILES);
  const idle = ['', '&when.platform=linux', '&when.nonsense=1', '&when.audience=user,admin,nobody'];
  for (const more of idle) expect(await found(api, 'gasket', more)).toEqual(['a', 'b']);
  for (const other of ['x', 'y']) expect(await found(api, 'gasket', `&when.audience=user,${other}`)).toEqual(['b']);
  expect(await derivedKeys(api.bucket, 'ledgers')).toHaveLength(2);

  await api.write('PUT', `${GROUP}/topic/a`, topic('a', 'A', '<p platform="mac">gasket</p>'));
  expect(await found(api, 'gasket', '&when.platform=linux')).toEqual(['b']);
});

test('a limited view does not tell a hidden value from one that nobody uses', async () => {
  const api = await apiWith({ ...FILES, 'public.ditaval': excluding('audience', 'admin') });
  await api.write('PUT', GROUP, { visibility: 'published', map: 'main', filter: 'public' });
  for (const guess of ['admin', 'x', 'y']) await found(api, 'gasket', `&when.audience=user,${guess}`);
  expect(await derivedKeys(api.bucket, 'ledgers/ad-hoc')).toHaveLength(3);
});

test('anonymous callers can have only so many indexes built in an hour', async () => {
  const api = await apiWith(FILES);
  const search = (value: number, token?: true) => api.request(searchUrl('gasket', `&when.rev=${value}`), { token });
  for (let value = 0; value < 24; value++) expect((await search(value)).status).toBe(200);
  const refused = await search(24);
  expect([refused.status, refused.headers.get('cache-control')]).toEqual([429, 'no-store']);
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(3000);
  expect(await found(api, 'gasket')).toEqual(['a', 'b']);
  expect((await search(24, true)).status).toBe(200);
  expect((await search(24)).status).toBe(200);
  expect(await derivedKeys(api.bucket, 'ledgers/ad-hoc')).toHaveLength(24);
  expect(await derivedKeys(api.bucket, 'parts')).toHaveLength(25);
});

test('the effective conditions give the same pages as those that were asked for', async () => {
  const scheme = `<subjectScheme><subjectdef keys="os"><subjectdef keys="unix"><subjectdef keys="linux"/></subjectdef>
    <subjectdef keys="mac"/></subjectdef><enumerationdef><attributedef name="platform"/><subjectdef keyref="os"/></enumerationdef>
    <subjectdef keys="all"><subjectdef keys="basic"/></subjectdef><enumerationdef><attributedef name="product"/>
    <subjectdef keyref="all"/><defaultSubject keyref="basic"/></enumerationdef></subjectScheme>`;
  const body = `<p platform="linux">1</p><p platform="mac">2</p><p otherprops="db(x y)">3</p><p rev="x">4</p>
    <p size="x">5</p><p xml:lang="de">6</p><p id="x">7</p>`;
  const api = await apiWith({
    'scheme.ditamap': scheme,
    'main.ditamap': map(
      'M',
      '<mapref href="scheme.ditamap"/><topicref href="a.dita"/><topicref href="b.dita" audience="x"/>',
    ),
    'a.dita': topic('a', 'A', body, 'domains="a(props size)"'),
    'b.dita': topic('b', 'B'),
  });
  await api.ok(GROUP);
  const project = projectOf(await openGroup(api.bucket));
  const shown = async (conditions) => {
    const publication = openPublication(project, await buildPublication(project, 'main.ditamap', conditions));
    const pages = await Promise.all(publication.pages.map((page) => publication.resolve(page, neutralLinker(project))));
    return pages.map((page) => page && toXml(page.root));
  };
  const names = fc.constantFrom(...'platform product otherprops db rev size audience xml:lang id unused'.split(' '));
  const values = fc.subarray('os unix linux mac all basic x y z'.split(' '), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(fc.dictionary(names, values, { maxKeys: 2 }), async (when) => {
      const asked = { filters: [], when };
      expect(await shown(await effectiveConditions(project, asked))).toEqual(await shown(asked));
    }),
    { seed: 15, numRuns: effort(150, 1000) },
  );
});
