import { expect, it } from 'vitest';
import { map } from '../support/api.js';
import { FILES, GROUP, simulate } from '../support/deployment.js';

const visibilityAfter = async (isolate, lang: string, body?: object) =>
  (await isolate.send('PUT', `/v0/${lang}/content/docs.json`, { body })).json().settings.visibility;

it('keeps a new language private unless all the others are public, or the request says otherwise', () =>
  simulate({}, async (deployment) => {
    const [one, other] = [deployment.isolate(), deployment.isolate()];
    await one.put('main.ditamap', map('Main', ''));
    expect(await visibilityAfter(one, 'nl')).toBe('public');
    // The other isolate has seen French as missing, and English as public.
    await other.get('/v0/fr/content/docs');
    await one.send('PUT', GROUP, { body: { visibility: 'published', map: 'main' } });
    expect(await visibilityAfter(other, 'fr', { title: 'Manuel' })).toBe('private');
    expect(await visibilityAfter(other, 'es', { visibility: 'public' })).toBe('public');
    await one.send('PUT', '/v0/de/file/docs/a.txt', { body: 'a' });
    deployment.storage.set('it/docs/file/a.txt', 'a');
    expect((await deployment.isolate().visit('/v0.json')).json().items.map(({ name }) => name)).toEqual([
      'en',
      'es',
      'nl',
    ]);
    for (const lang of ['de', 'it']) expect((await one.visit(`/v0/${lang}/file/docs/a.txt`)).status).toBe(401);
  }));

it.each([
  ['public', 200],
  ['private', 401],
] as const)(
  'makes a group %s by defaultVisibility, when all the service’s objects are lost',
  (defaultVisibility, status) =>
    simulate({ options: { defaultVisibility } }, async (deployment) => {
      await deployment.isolate().put('a.txt', 'a');
      await deployment.isolate().send('PUT', GROUP, { body: { visibility: 'private' } });
      for (const key of deployment.storage.keys('_dita-edge/')) deployment.storage.set(key);
      expect((await deployment.isolate().visit('/v0/en/content')).text.includes('docs')).toBe(status === 200);
      expect((await deployment.isolate().visit(`${FILES}/a.txt`)).status).toBe(status);
      expect((await deployment.isolate().send('PUT', '/v0/en/content/new.json')).json().settings).toEqual({
        visibility: defaultVisibility,
      });
    }),
);
