import { expect, it } from 'vitest';
import { apiWith, topic, upload } from '../support/api.js';

const files = { 'a.dita': topic('a', 'A') };

it('links from the first use to the languages that another tool uploaded, but not to an empty folder', async () => {
  const api = await apiWith(files);
  await upload(api.bucket, files, 'docs', 'es');
  await api.bucket.put('fr/docs/', new Uint8Array());
  const { _links } = await api.json('/v0/en/content/docs/topic/a.json');
  const translations = _links.alternate.filter(({ hreflang }) => hreflang);
  expect(translations).toMatchObject([{ hreflang: 'es' }]);
  expect((await api.json(translations[0].href)).title).toBe('A');
  expect(await api.status('/v0/fr/content/docs')).toBe(307);
});

it('keeps a new language of a private group private, until its settings say otherwise', async () => {
  const api = await apiWith(files);
  await api.write('PUT', '/v0/en/content/docs', { visibility: 'private' });
  await api.write('PUT', '/v0/es/content/docs/topic/a', topic('a', 'A'));
  await upload(api.bucket, files, 'docs', 'fr');
  expect((await api.json('/v0.json')).items).toEqual([]);
  for (const lang of ['es', 'fr']) expect(await api.status(`/v0/${lang}/content/docs/topic/a`)).toBe(401);
  await api.write('PUT', '/v0/es/content/docs', { visibility: 'public' });
  expect(await api.status('/v0/es/content/docs/topic/a')).toBe(200);
});
