import { describe, expect, it } from 'vitest';
import { map, topic } from '../support/api.js';
import { type Deployment, FILES, GROUP, type Isolate, simulate } from '../support/deployment.js';
import { effort, IS_THOROUGH } from '../support/thorough.js';

const entity = (name: string) => `<!ENTITY product "${name}">`;
const usingEntity = (title: string) =>
  `<!DOCTYPE topic [<!ENTITY % names SYSTEM "names.ent">%names;]>${topic('a', `${title} &product;`)}`;

const SOURCES = {
  'names.ent': entity('Kiln'),
  'a.dita': usingEntity('About'),
  'note.dtd': '<!ATTLIST memo class CDATA "- topic/topic memo/memo "><!ENTITY % more SYSTEM "more.mod">%more;',
  'more.mod': '<!ATTLIST subject class CDATA "- topic/title memo/subject ">',
  'memo.xml': '<!DOCTYPE memo SYSTEM "note.dtd"><memo id="m"><subject>Firing</subject></memo>',
};

const titlesIn = async (isolate: Isolate) =>
  (await isolate.items<{ title: string }>(`${GROUP}/topic.json`)).map(({ title }) => title);

type Arrival = (deployment: Deployment, isolate: Isolate, path: string, source: string) => Promise<unknown>;

const ARRIVALS: Record<string, Arrival> = {
  'the API': (_, isolate, path, source) => isolate.put(path, source),
  'another tool': (deployment, isolate, path, source) => {
    deployment.upload({ [path]: source });
    return isolate.refresh();
  },
};

describe.each(Object.entries(ARRIVALS))('entities and DTDs that come by %s', (_, arrive) => {
  it.each([1, 2, 3, 4, 5, 6].slice(0, effort(2, 6)))('give the same catalog in any order (seed %i)', (seed) =>
    simulate({ seed }, async (deployment) => {
      const isolate = deployment.isolate();
      for (const [path, source] of Object.entries(SOURCES).sort(() => Math.random() - 0.5)) {
        await arrive(deployment, isolate, path, source);
      }
      expect(await titlesIn(isolate)).toEqual(['About Kiln', 'Firing']);
      await arrive(deployment, isolate, 'names.ent', entity('Oven'));
      expect(await titlesIn(deployment.isolate())).toEqual(['About Oven', 'Firing']);
      await deployment.expectCatalogAsFromNothing();
    }),
  );
});

describe('before any refresh, after another tool has changed', () => {
  async function changed(deployment: Deployment, changes: Record<string, string | undefined>) {
    deployment.upload({ ...SOURCES, 'main.ditamap': map('Old', ''), 'logo.png': 'old' });
    await deployment.isolate().refresh();
    deployment.upload(changes);
    return deployment.isolate();
  }

  it('an entity, a document that uses it can be written', () =>
    simulate({}, async (deployment) => {
      const isolate = await changed(deployment, { 'names.ent': entity('Oven') });
      expect((await isolate.put('b.dita', usingEntity('Buy'))).status).toBe(201);
      expect(await titlesIn(isolate)).toEqual(['About Oven', 'Buy Oven', 'Firing']);
    }));

  it('an entity and its user, a read shows both changes', () =>
    simulate({}, async (deployment) => {
      const isolate = await changed(deployment, { 'names.ent': entity('Oven'), 'a.dita': usingEntity('Meet') });
      expect((await isolate.visit(`${GROUP}/topic/a.html`)).text).toContain('Meet Oven');
    }));

  it('a map, an edit keeps that change', () =>
    simulate({}, async (deployment) => {
      const isolate = await changed(deployment, { 'main.ditamap': map('New', '') });
      expect((await isolate.send('POST', `${GROUP}/main`, { body: 'a' })).status).toBe(201);
      expect(deployment.stored('main.ditamap')).toMatch(/New.*href="a.dita"/s);
    }));

  it.each([
    ['new', { status: 200, text: 'new' }],
    [undefined, { status: 404 }],
  ])('an image to %s, a read shows that', (content, answer) =>
    simulate({}, async (deployment) => {
      const isolate = await changed(deployment, { 'logo.png': content });
      expect(await isolate.visit(`${FILES}/logo.png`)).toMatchObject(answer);
    }),
  );
});

it.runIf(IS_THOROUGH).each(['names.ent', 'names.txt'])(
  'refreshes when %s and its many users have all changed',
  (name) =>
    simulate({}, async (deployment) => {
      const version = (product: string) => {
        const user = usingEntity(product).replace('names.ent', name);
        const users = Array.from({ length: 400 }, (_, index) => [`t${index}.dita`, user]);
        return { [name]: entity(product), ...Object.fromEntries(users) };
      };
      deployment.upload(version('Kiln'));
      await deployment.isolate().refresh();
      deployment.upload(version('Oven'));
      await deployment.isolate().refresh();
      expect(await titlesIn(deployment.isolate())).toEqual(Array(400).fill('Oven Oven'));
    }),
);

it('writes nothing for a group that has no files, or where nothing changed', () =>
  simulate({}, async (deployment) => {
    const isolate = deployment.isolate();
    deployment.storage.set('en/docs/topic/', '');
    expect((await isolate.visit(GROUP)).status).toBe(404);
    expect(deployment.storage.keys('_')).toEqual([]);
    deployment.upload(SOURCES);
    await isolate.refresh();
    expect((await isolate.refresh()).calls.filter(({ kind }) => kind === 'put')).toEqual([]);
  }));
