import { describe, expect, it } from 'vitest';
import { map, topic } from '../support/api.js';
import { DOCS, manual, step, task } from './helpers.js';

describe('a push', () => {
  it('works within one file, and shows once', async () => {
    const body = '<p id="how">Open it fast.</p><p conaction="pushreplace" conref="#valve/how">Open it slowly.</p>';
    const steps =
      step('One.', 'id="s"') +
      step('Three.') +
      step('', 'conaction="mark" conref="#./s"') +
      step('Two.', 'conaction="pushafter"');
    const { markdown } = await manual({ 'valve.dita': topic('valve', 'Valve', body), 'a.dita': task('a', steps) });
    expect([await markdown('valve'), await markdown('a')]).toEqual(['Open it slowly.', '1. One.\n2. Two.\n3. Three.']);
  });

  it('finds file#element', async () => {
    const { api, markdown } = await manual({
      'target.dita': topic('target', 'T', '<p id="greeting">Old.</p>'),
      'pusher.dita': topic('pusher', 'P', '<p conref="target.dita#greeting" conaction="pushreplace">New.</p>'),
    });
    expect(await markdown('target')).toBe('New.');
    expect((await api.json(`${DOCS}/m.json?diagnostics`)).items).toEqual([]);
  });
});

it('does not count spaces around an id', async () => {
  const { api, markdown } = await manual({
    'a.dita': topic(' a ', 'A', '<section id="s "><title>Part</title><p id=" p">Text.</p></section>'),
    'b.dita': topic('b', 'B', '<p conref="a.dita#a/p"/><p><xref href="a.dita# a / s"/></p>'),
  });
  expect(await markdown('b')).toBe('Text.\n\n[Part](a.md#a__s)');
  expect((await api.json(`${DOCS}/m.json?diagnostics`)).items).toEqual([]);
});

it("shows an author's next and prerequisite links, where the map's are left to the pager or the book", async () => {
  const links =
    '<related-links><link role="next" href="c.dita"/><link role="previous" importance="required" href="b.dita"/></related-links>';
  const { get } = await manual({
    'm.ditamap': map('Guide', '<topicref href="b.dita"><topicref href="a.dita"/></topicref><topicref href="c.dita"/>'),
    'a.dita': `<topic id="a"><title>A</title>${links}</topic>`,
    'b.dita': topic('b', 'B'),
    'c.dita': topic('c', 'C'),
  });
  expect((await get('m/a?view')).match(/(?<=<div class=")(\w+link[ "]\w*|linklist relinfo \w+)/g)).toEqual([
    'parentlink maplink',
    'nextlink"',
    'linklist relinfo relprereqs',
  ]);
  expect(await get('m/a.md?deep')).toBe(
    '# A\n\n<a id="a"></a>\n\n**Next topic:** [C](c.md)\n\n**Prerequisites**\n\n- [B](b.md)\n',
  );
});
