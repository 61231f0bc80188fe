import { expect, it } from 'vitest';
import { defaultMapsOf, rootMapsOf, usersOf } from '../../src/dita/index.js';
import { keydef } from '../support/api.js';
import { memoryProject } from '../support/memory-project.js';
import { map, topic } from './publish.js';

const project = await memoryProject({
  'guide.ditamap': map(
    '<mapref href="keys.ditamap" keyscope="s"/>\n<topicref href="a.dita"/><topicref href="both.dita"/>',
  ),
  'keys.ditamap': map('<keydef keys="lib" href="lib.dita"/>\n<keydef keys="alias" keyref="lib"/>'),
  'other.ditamap': map(`<keydef keys="alias" href="both.dita"/><topicref href="b.dita"/><topicref href="both.dita"/>
    <keydef keys="a" href="a.dita"/><mapref href="guide.ditamap" scope="peer"/>`),
  'a.dita': topic('a', '\n\n<p conkeyref="s.alias/x"/><image href="i/a%20b.png"/>'),
  'b.dita': topic('b', '<xref keyref="alias"/>'),
  'both.dita': topic('both'),
  'lib.dita': topic('lib', '<p id="x"><xref href="lib.dita"/></p>'),
  'loose.dita': topic('loose', '<xref href="lib.dita#lib/x"/>'),
  'i/a b.png': '',
});

it('lists the maps that no other brings in', () => {
  expect(rootMapsOf(project)).toEqual(['guide.ditamap', 'other.ditamap']);
});

it('takes the first of maps that only bring in one another as their root', async () => {
  const ring = await memoryProject({
    'a.ditamap': map('<mapref href="b.ditamap"/>'),
    'b.ditamap': map('<mapref href="a.ditamap"/>'),
  });
  expect(rootMapsOf(ring)).toEqual(['a.ditamap']);
});

it('gives a default map to each topic that only one root map uses', () => {
  expect(Object.fromEntries(defaultMapsOf(project))).toEqual({
    'a.dita': 'guide.ditamap',
    'b.dita': 'other.ditamap',
    'lib.dita': 'guide.ditamap',
  });
});

it('prefers the one root map that has keys to lists that have none', async () => {
  const listed = await memoryProject({
    'guide.ditamap': map('<mapref href="words.ditamap"/><topicref href="a.dita"/>'),
    'words.ditamap': map(keydef('product', 'Tern')),
    'list.ditamap': map('<topicref href="a.dita"/><topicref href="b.dita"/>'),
    'other-list.ditamap': map('<topicref href="b.dita"/>'),
    'a.dita': topic('a'),
    'b.dita': topic('b'),
  });
  expect(Object.fromEntries(defaultMapsOf(listed))).toEqual({ 'a.dita': 'guide.ditamap' });
});

it('finds the users of a file by href and by the keys of their own maps, and opens nothing', async () => {
  expect(await usersOf(project, 'lib.dita')).toEqual([
    { path: 'keys.ditamap', line: 1, kind: 'resource' },
    { path: 'keys.ditamap', line: 2, kind: 'resource' },
    { path: 'a.dita', line: 3, kind: 'conref' },
    { path: 'loose.dita', line: 1, kind: 'link' },
  ]);
  expect(await usersOf(project, 'i/a b.png')).toEqual([{ path: 'a.dita', line: 3, kind: 'image' }]);
  expect(project.reads).toEqual([]);
});
