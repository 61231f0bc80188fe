import { describe, expect, it } from 'vitest';
import { itemMarker } from '../../src/dita/index.js';
import { map, topic } from '../support/api.js';
import { DOCS, manual, step, task } from './helpers.js';

const linkTo = (...hrefs: string[]) => `<p>${hrefs.map((href) => `<xref href="${href}"/>`).join(' ')}</p>`;

describe('a link to a list item', () => {
  it('does not count a stepsection', async () => {
    const steps = `<stepsection>At the tank:</stepsection>${step('Open.', 'id="open"')}<stepsection>At the panel:</stepsection>${step('Press.', 'id="press"')}${step('Repeat <xref href="#./press"/>.')}`;
    const { markdown } = await manual({
      'a.dita': task('a', steps),
      'b.dita': topic('b', 'B', linkTo('a.dita#a/open')),
    });
    expect(await markdown('a')).toBe(
      'At the tank:\n\n1. Open.\n\nAt the panel:\n\n2. Press.\n3. Repeat [2](#a__press).',
    );
    expect(await markdown('b')).toBe('[1](a.md#a__open)');
  });

  it('names the step of a substep, as both formats show it', async () => {
    const substeps =
      '<substeps><substep><cmd>Left.</cmd></substep><substep id="right"><cmd>Right.</cmd></substep></substeps>';
    const steps = step('Lift.') + step('Turn.') + step('Fasten, as in <xref href="#fit/right"/>.', '', substeps);
    const { markdown, xml } = await manual({
      'fit.dita': task('fit', steps),
      'b.dita': topic('b', 'B', linkTo('fit.dita#fit/right')),
    });
    expect(await markdown('fit')).toBe(
      '1. Lift.\n2. Turn.\n3. Fasten, as in [3.b](#fit__right).\n   - a. Left.\n   - b. Right.',
    );
    expect(await xml('b', 'xref')).toEqual(['3.b']);
  });

  it('gives the whole number of a nested item, and the lists count to match', async () => {
    const list = '<ol><li>one<ol><li id="x">two<ol><li id="y">three</li></ol></li></ol></li></ol>';
    const { html } = await manual({ 'a.dita': topic('a', 'A', list + linkTo('#a/x', '#a/y')) });
    expect(await html('a')).toBe(
      '<div><ol><li>one<ol type="a"><li id="a__x">two<ol type="i"><li id="a__y">three</li></ol></li></ol></li></ol>' +
        '<p><a href="#a__x">1.a</a> <a href="#a__y">1.a.i</a></p></div>',
    );
    expect([itemMarker(26, 'a'), itemMarker(28, 'a'), itemMarker(49, 'i')]).toEqual(['z', 'ab', 'xlix']);
  });

  const reusing = {
    'a.dita': task(
      'a',
      step('Own.', 'audience="pro"') +
        step('', 'conref="lib.dita#lib/one" conrefend="lib.dita#lib/three"') +
        step('Last.', 'id="last"'),
    ),
    'b.dita': topic('b', 'B', linkTo('a.dita#a/two', 'a.dita#a/last')),
    'lib.dita': task('lib', step('1', 'id="one"') + step('2', 'id="two"') + step('3', 'id="three" audience="pro"')),
    'push.dita': task(
      'push',
      step('Pushed.', 'conaction="pushbefore"') + step('', 'conaction="mark" conref="a.dita#a/last"'),
    ),
  };

  it('counts ranged, pushed and filtered steps of another topic as published', async () => {
    const { xml } = await manual(reusing);
    expect(await xml('b', 'xref')).toEqual(['3', '6']);
    expect(await xml('b', 'xref', '&filter=home')).toEqual(['2', '4']);
  });

  it('is synchronized again when a third file changes the number', async () => {
    const { api } = await manual(reusing);
    const { token } = await api.json(`${DOCS}/m.json?sync`);
    await api.write(
      'PUT',
      `${DOCS}/topic/lib`,
      reusing['lib.dita'].replace('<step id="two"', `${step('New.')}<step id="two"`),
    );
    const { items } = await api.json(`${DOCS}/m.json?sync=${token}`);
    expect(items.map(({ name }) => name)).toEqual(['topic/a', 'topic/b', 'topic/lib']);
  });

  it('works between two topics that link to each other', async () => {
    const linking = (id: string, other: string) =>
      task(id, step('x') + step(`<xref href="${other}.dita#${other}/s"/>`, 'id="s"'));
    const { xml } = await manual({ 'a.dita': linking('a', 'b'), 'b.dita': linking('b', 'a') });
    expect([await xml('a', 'xref'), await xml('b', 'xref')]).toEqual([['2'], ['2']]);
  });
});

it('gives an equation its number, which runs on in a book', async () => {
  const equation = (id: string, number = '') =>
    `<equation-block id="${id}"><equation-number>${number}</equation-number>x</equation-block>`;
  const { xml, get } = await manual({
    'a.dita': topic('a', 'A', equation('e') + linkTo('b.dita#b/f', 'b.dita#b/g')),
    'b.dita': topic('b', 'B', equation('g', '3.2a') + equation('f') + linkTo('#./f')),
  });
  expect([await xml('a', 'xref'), await xml('b', 'xref')]).toEqual([['(1)', '(3.2a)'], ['(1)']]);
  expect((await get('m.md?deep')).match(/\[\(.*?\)\]/g)).toEqual(['[(2)]', '[(3.2a)]', '[(2)]']);
});

describe('footnotes', () => {
  it('form one series in every format, with an id or without, flagged or not', async () => {
    const body =
      '<p>Speed<fn rev="r">Warm.</fn> and load<xref type="fn" href="#./n"/><fn callout="*">Star.</fn><fn>Last.</fn><fn id="n">Cold.</fn></p>';
    const flags = '<val><revprop val="r" action="flag"><startflag><alt-text>New</alt-text></startflag></revprop></val>';
    const { markdown, xml } = await manual({ 'a.dita': topic('a', 'A', body), 'new.ditaval': flags });
    expect(await xml('a', 'xref')).toEqual(['2']);
    expect(await markdown('a', '?filter=new')).toBe(
      'Speed[^1] and load[^2][<sup>\\*</sup>](#fntarg_callout)[^3]\n\n[^1]: New Warm.\n\n[^2]: Cold.\n\n[<sup>\\*</sup>](#fnsrc_callout) Star.\n\n[^3]: Last.',
    );
  });

  it('with an id show only if something calls them', async () => {
    const body =
      '<p>Load<fn id="svc">Code 4711.</fn><xref audience="pro" type="fn" href="#./svc"/>. Spare<fn id="old">Never called.</fn></p>';
    const { api, markdown } = await manual({ 'a.dita': topic('a', 'A', body) });
    expect(await markdown('a')).toBe('Load[^1]. Spare\n\n[^1]: Code 4711.');
    expect(await markdown('a', '?filter=home')).toBe('Load. Spare');
    const hits = async (query: string) => (await api.json(`${DOCS}/m.json?q=${query}`)).items.length;
    expect([await hits('4711'), await hits('4711&filter=home'), await hits('never')]).toEqual([1, 0, 0]);
  });

  it('go along with a call that a chunk splits off', async () => {
    const { markdown } = await manual({
      'm.ditamap': map('Guide', '<topicref href="a.dita" chunk="by-topic"/>'),
      'a.dita': `<topic id="a"><title>A</title><body><p><fn id="n">Cold.</fn></p></body>${topic('b', 'B', '<p>x<xref type="fn" href="#a/n"/></p>')}</topic>`,
    });
    expect(await markdown('b', '?chunk')).toBe('x[^1]\n\n**Parent topic:** [A](a.md?chunk)\n\n[^1]: Cold.');
  });

  it('show on the page that calls them from another topic', async () => {
    const { markdown } = await manual({
      'm.ditamap': map('Guide', '<topicref href="a.dita"/><topicref href="b.dita"/>'),
      'a.dita': topic('a', 'A', '<p>x<fn>Own.</fn><xref type="fn" href="b.dita#b/n"/></p>'),
      'b.dita': topic('b', 'B', '<p>y<fn id="n">At 20 m<sup>2</sup>.</fn></p>'),
    });
    expect(await markdown('a')).toBe('x[^1][^2]\n\n[^1]: Own.\n\n[^2]: At 20 m<sup>2</sup>.');
  });
});
