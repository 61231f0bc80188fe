import { expect } from 'vitest';
import { type Api, apiWith, excluding, map, topic } from '../support/api.js';

export const G = '/v0/en/content/docs';
export const RELEASES = '/v0/en/release/docs';
export const CONTENTS = '_dita-edge/releases/en/docs/contents/';

const reusing = (id: string) => topic(id, id.toUpperCase(), `<p>Page ${id}.</p><note conref="lib.dita#lib/warning"/>`);
export const library = (warning: string) => topic('lib', 'Library', `<note id="warning">${warning}</note>`);

export const MANUAL = {
  'main.ditamap': map(
    'Manual',
    '<topicref href="a.dita"/><topicref href="b.dita"/><topicref href="c.dita"/><topicref href="staff.dita" audience="staff"/>',
  ),
  'a.dita': reusing('a'),
  'b.dita': reusing('b'),
  'c.dita': topic('c', 'C', '<p>Plain kettle.</p><p audience="staff">Margin one.</p><image href="c.png"/>'),
  'staff.dita': topic('staff', 'Staff'),
  'lib.dita': library('Let it cool first.'),
  'public.ditaval': excluding('audience', 'staff'),
  'c.png': 'first picture',
};

export async function edit(api: Api, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files))
    await api.ok(`/v0/en/file/docs/${path}`, { method: 'PUT', body: text, token: true });
}

export async function release(api: Api, name: string, isLive = false) {
  expect((await api.write('PUT', `${RELEASES}/${name}`)).status).toBe(201);
  if (isLive) await goLive(api, name);
}

export const goLive = (api: Api, live: string | null, settings = {}) =>
  api.ok(G, { method: 'PUT', body: { live, ...settings }, token: true });

/** The manual, released as `1.0`. */
export async function released(isLive = false, options = {}) {
  const api = await apiWith(MANUAL, options);
  await release(api, '1.0', isLive);
  return api;
}

export const keysIn = async ({ bucket }: Api, prefix: string) =>
  (await bucket.list({ prefix })).objects.map(({ key }) => key);
