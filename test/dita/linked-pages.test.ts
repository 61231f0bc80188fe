import { describe, expect, it } from 'vitest';
import { keydef } from '../support/api.js';
import { map, publish, topic } from './publish.js';

const xref = (name: string, attributes = '') => `<xref href="${name}.dita" ${attributes}/>`;
const TARGETS = Object.fromEntries(['x', 'y', 'z'].map((name) => [`${name}.dita`, topic(name)]));

async function linked(body: string, references = '', files = {}, conditions = {}) {
  const main = map(`<topicref href="a.dita"/>${references}`);
  const { publication } = await publish(
    {
      ...TARGETS,
      'a.dita': topic('a', body),
      'f.ditaval': '<val><prop att="audience" val="staff" action="exclude"/></val>',
      ...files,
      'main.ditamap': main,
    },
    { filters: ['f.ditaval'], ...conditions },
  );
  return publication.linkedPages.map(({ name }) => name).join(' ');
}

describe('a linked page', () => {
  const lib = (body: string) => ({ 'lib.dita': topic('lib', body) });
  const PUSHER = '<keydef keys="lib" href="lib.dita"/>';

  it.each([
    ['a link, and the links of that page', xref('x'), '', { 'x.dita': topic('x', xref('y') + xref('a')) }, 'x y'],
    [
      'a key that is used',
      '<term keyref="x"/>',
      '<keydef keys="x" href="x.dita"/><keydef keys="y" href="y.dita"/>',
      {},
      'x',
    ],
    [
      'the href of an undefined key',
      xref('x', 'keyref="none"') + xref('y', 'keyref="z"'),
      '<keydef keys="z" href="z.dita"/>',
      {},
      'x z',
    ],
    [
      'a relationship table',
      '',
      '<reltable><relrow><relcell><topicref href="a.dita"/></relcell><relcell><topicref href="x.dita"/></relcell></relrow></reltable>',
      {},
      'x',
    ],
    [
      'a link to a key definition',
      '<xref href="main.ditamap#k" format="ditamap"/>',
      '<keydef id="k" keys="k" href="x.dita"/>',
      {},
      'x',
    ],
    [
      'only the part of a file that is reused',
      '<p conref="lib.dita#lib/p"/>',
      '',
      lib(`<p id="p">${xref('x')}</p><p>${xref('y')}</p>`),
      'x',
    ],
    [
      'a reused range',
      '<p conref="lib.dita#lib/p" conrefend="#lib/q"/>',
      '',
      lib(`<p id="p"/><p>${xref('x')}</p><p id="q"/><p>${xref('y')}</p>`),
      'x',
    ],
    [
      'the element that the conditions choose',
      '<p conref="lib.dita#lib/p"/>',
      '',
      lib(`<p id="p" audience="staff">${xref('x')}</p><p id="p"/><p id="p">${xref('y')}</p>`),
      '',
    ],
    [
      'pushed content, and not what it replaces',
      `<p id="p">${xref('x')}</p>`,
      PUSHER,
      lib(`<p conaction="pushreplace" conref="a.dita#a/p">${xref('y')}</p>${xref('z')}`),
      'y',
    ],
    ['no excluded link', `<p audience="staff">${xref('x')}</p>${xref('y', 'audience="staff"')}`, '', {}, ''],
    [
      'no link to an excluded topic',
      xref('x') + xref('y'),
      '<topicref href="x.dita" audience="staff"/>',
      { 'y.dita': '<topic id="y" audience="staff"/>' },
      '',
    ],
    ['no link to another deliverable or format', xref('x', 'scope="peer"') + xref('y', 'format="html"'), '', {}, ''],
  ])('is reached by %s', async (_, body, references, files, names) => {
    expect(await linked(body, references, files)).toBe(names);
  });

  it('is in a limited view only if that asks for them, and never for an author’s note', async () => {
    const body = `${xref('x')}<draft-comment>${xref('y')}</draft-comment>`;
    const inView = (hasLinkedPages?: true) => linked(body, '', {}, { isLimited: true, hasLinkedPages });
    expect([await linked(body), await inView(), await inView(true)]).toEqual(['x y', '', 'x']);
  });

  it('takes the keys of each scope that defines it', async () => {
    const scope = (name: string) =>
      `<topicgroup keyscope="${name}">${keydef('p', name)}<keydef keys="x" href="x.dita"/><topicref href="a.dita"/></topicgroup>`;
    const { page } = await publish({
      'a.dita': topic('a', '<xref keyref="x"/>'),
      'x.dita': topic('x', '', '<keyword keyref="p"/>'),
      'main.ditamap': map(scope('one') + scope('two')),
    });
    const link = await page('a~two');
    expect([link.values('xref', 'href'), link.texts('xref'), (await page('x')).texts('title')]).toEqual([
      ['/page/x~two'],
      ['two'],
      ['one'],
    ]);
  });
});
