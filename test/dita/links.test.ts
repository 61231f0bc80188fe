import { describe, expect, it } from 'vitest';
import { textOf } from '../../src/xml/tree.js';
import { keydef } from '../support/api.js';
import { map, publish, topic } from './publish.js';

const TARGETS = `<fig id="fig"><title>A <ph audience="staff">secret </ph>kiln</title></fig>
  <ol><li audience="staff">Unlock</li><li id="li">Load<fn id="fn">Gently</fn></li></ol>
  <dl><dlentry id="entry"><dt>Cone</dt><dd>Melts</dd></dlentry></dl><p id="p">Plain</p>`;

describe('cross-references', () => {
  it.each(['b.dita#b', '#a'])('take their type and text from elements in %s', async (address) => {
    const links = ['fig', 'li', 'fn', 'entry', 'p'].map((id) => `<xref href="${address}/${id}"/>`).join('');
    const { page } = await publish(
      { 'a.dita': topic('a', links + TARGETS, 'Title'), 'b.dita': topic('b', TARGETS, 'Title') },
      { when: { audience: ['buyer'] } },
    );
    const a = await page('a');
    expect(a.values('xref', 'type')).toEqual(['fig', 'li', 'fn', 'dlentry', 'p']);
    expect(a.texts('xref')).toEqual(['A kiln', '1', '1', 'Cone', 'Title']);
    expect(a.values('xref', 'href')[0]).toBe(`/page/${address.at(-1)}#${address.at(-1)}/fig`);
  });

  it('keep their own text, and gain a description', async () => {
    const { page } = await publish({
      'a.dita': topic('a', '<xref href="b.dita">Own</xref><xref href="B.DITA"/>'),
      'b.dita': topic('b', '', 'The <q>b</q> page', '<abstract><shortdesc>Brief.</shortdesc> Long.</abstract>'),
    });
    const a = await page('a');
    expect(a.texts('xref')).toEqual(['Own', 'The “b” page']);
    expect(a.values('xref', 'generated-text')).toEqual([undefined, 'yes']);
    expect([a.texts('desc'), a.codes]).toEqual([['Brief.', 'Brief.'], ['case-mismatch']]);
  });

  it('show the address of anything but a topic', async () => {
    const { page } = await publish({
      'a.dita': topic(
        'a',
        '<xref href="https://example.com/" scope="external"/><xref href="s.pdf#page=2" format="pdf"/>',
      ),
      's.pdf': '',
    });
    const a = await page('a');
    expect(a.texts('xref')).toEqual(['https://example.com/', 's.pdf#page=2']);
    expect([a.values('xref', 'href'), a.assets]).toEqual([
      ['https://example.com/', '/resource/s.pdf#page=2'],
      ['s.pdf'],
    ]);
  });

  it('lose their href when the file is missing, and keep it when only the id is', async () => {
    const { page } = await publish({
      'a.dita': topic('a', '<xref href="gone.dita">Gone</xref>\n<xref href="b.dita#b/gone">There</xref>'),
      'b.dita': topic('b'),
    });
    const a = await page('a');
    expect([a.texts('xref'), a.values('xref', 'href')]).toEqual([
      ['Gone', 'There'],
      [undefined, '/page/b#b/gone'],
    ]);
    expect(a.diagnostics).toMatchObject([
      { code: 'missing-target', line: 1 },
      { code: 'missing-target', line: 2 },
    ]);
  });

  it('raise no alarm for an id that the target may pull in', async () => {
    const { page } = await publish({
      'a.dita': topic('a', '<xref href="b.dita#b/inner"/><xref href="b.dita#b/fig"/>'),
      'b.dita': topic('b', '<div conref="c.dita#c/div"/><fig id="fig" conref="c.dita#c/f"/>'),
      'c.dita': topic('c', '<div id="div"><p id="inner"/></div><fig id="f"><title>Reused</title></fig>'),
    });
    const a = await page('a');
    expect([a.texts('xref'), a.codes]).toEqual([['b', 'Reused'], []]);
  });
});

describe('keys', () => {
  it('introduce an abbreviation once on each page', async () => {
    const { page } = await publish({
      'a.dita': topic('a', '<abbreviated-form keyref="ptc"/><abbreviated-form keyref="ptc"/><term keyref="ptc"/>'),
      'g.dita': `<glossentry id="g"><glossterm>Pyrometric test cone</glossterm><glossBody>
        <glossSurfaceForm>Test cone (PTC)</glossSurfaceForm><glossAlt><glossAcronym>PTC</glossAcronym></glossAlt></glossBody></glossentry>`,
      'main.ditamap': map('<topicref href="a.dita"/><glossref keys="ptc" href="g.dita"/>'),
    });
    const a = await page('a');
    expect(a.texts('term')).toEqual(['Test cone (PTC)', 'PTC', 'Pyrometric test cone']);
    expect(new Set(a.values('term', 'href'))).toEqual(new Set(['/page/g']));
  });

  it('give images their address and alternative text, and objects their data', async () => {
    const { page } = await publish({
      'a.dita': topic('a', '<image keyref="logo"/><object datakeyref="logo"/><object data="i/logo.png"/>'),
      'i/logo.png': '',
      'main.ditamap': map(`${keydef('logo', 'Our logo', 'href="i/logo.png" format="png"')}<topicref href="a.dita"/>`),
    });
    const a = await page('a');
    expect([...a.values('image', 'href'), ...a.values('object', 'data')]).toEqual(
      Array(3).fill('/resource/i/logo.png'),
    );
    expect(a.all('alt').map(textOf)).toEqual(['Our logo']);
  });

  it('take keytext, titles and media from DITA 2.0', async () => {
    const { page, titles } = await publish({
      'a.dita': `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA 2.0 Topic//EN" "topic.dtd">
        ${topic('a', '<p><keyword keyref="k"/></p><video><media-source href="v.mp4"/></video>')}`,
      'v.mp4': '',
      'main.ditamap': `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA 2.0 Map//EN" "map.dtd"><map>
        <keydef keys="k"><topicmeta><keytext>Text</keytext><keywords><keyword>Word</keyword></keywords></topicmeta></keydef>
        <topicref href="a.dita"><topicmeta><navtitle>From the map</navtitle></topicmeta></topicref></map>`,
    });
    const a = await page('a');
    expect([a.texts('p'), a.values('media-source', 'href')]).toEqual([['Text'], ['/resource/v.mp4']]);
    expect(await titles()).toEqual(['From the map']);
  });
});

describe('links from the map', () => {
  it('put the children of a sequence in a pool of that type, with text and descriptions', async () => {
    const { page } = await publish({
      'a.dita': topic('a'),
      'b.dita': topic('b', '', 'B', '<shortdesc>About B.</shortdesc>'),
      'c.dita': topic('c'),
      'main.ditamap': map(`<topicref href="a.dita" collection-type="sequence"><topicref href="b.dita"/>
        <topicref href="c.dita"><topicmeta><linktext>Last</linktext></topicmeta></topicref></topicref>`),
    });
    const a = await page('a');
    expect([a.values('linkpool', 'collection-type'), a.values('link', 'role')]).toEqual([
      ['sequence'],
      ['child', 'child'],
    ]);
    expect([a.texts('linktext'), a.texts('desc')]).toEqual([['B', 'Last'], ['About B.']]);
    expect((await page('b')).values('link', 'role')).toEqual(['parent', 'next']);
  });

  it('reach only the nearest members of a huge family', async () => {
    const paths = Array.from({ length: 500 }, (_, n) => `t${n}.dita`);
    const { page } = await publish({
      ...Object.fromEntries(paths.map((path) => [path, topic('t')])),
      'main.ditamap': map(
        `<topicgroup collection-type="family">${paths.map((path) => `<topicref href="${path}"/>`).join('')}</topicgroup>`,
      ),
    });
    const hrefs = (await page('t250')).values('link', 'href');
    expect([hrefs.length, hrefs[0], hrefs.at(-1)]).toEqual([200, '/page/t150', '/page/t350']);
  });

  it('come from a table in a map of resources, under the title of its column', async () => {
    const { page } = await publish({
      'a.dita': topic('a'),
      'b.dita': topic('b'),
      'table.ditamap':
        map(`<reltable><relheader><relcolspec/><relcolspec><title>See also</title></relcolspec></relheader>
        <relrow><relcell><topicref href="a.dita"/></relcell><relcell><topicref href="b.dita"/></relcell></relrow></reltable>`),
      'main.ditamap': map(
        '<topicref href="a.dita"/><topicref href="b.dita"/><mapref href="table.ditamap" processing-role="resource-only"/>',
      ),
    });
    expect((await page('a')).texts('linklist')).toEqual(['See also b']);
    expect((await page('b')).values('link', 'href')).toEqual(['/page/a']);
  });
});

it('cuts short titles that multiply by quoting one another', async () => {
  const levels = Array.from({ length: 20 }, (_, n) => [
    `t${n + 1}.dita`,
    topic('t', '', `<xref href="t${n}.dita"/>`.repeat(10)),
  ]);
  const { titles } = await publish({ 't0.dita': topic('t', '', 'ha'), ...Object.fromEntries(levels) });
  const all = await titles();
  expect([all[1], all[20]]).toEqual(['ha'.repeat(10), `${'ha'.repeat(5_000)}…`]);
});

it('stops quoting a long description when the page reaches the expansion limit', async () => {
  const { page } = await publish({
    'a.dita': topic('a', '<xref href="b.dita">b</xref>'.repeat(200)),
    'b.dita': topic('b', '', 'b', `<shortdesc>${'x'.repeat(100_000)}</shortdesc>`),
  });
  const a = await page('a');
  expect([a.all('xref').length, a.all('desc').length, a.codes]).toEqual([200, 120, ['expansion-limit']]);
});
