import fc from 'fast-check';
import { expect, it } from 'vitest';
import { shapeOf } from '../../src/dita/index.js';
import { keydef } from '../support/api.js';
import { linker, map, publish, topic } from './publish.js';

const pick = fc.constantFrom;
const name = pick('a', 'b', 'c', 'd');
const key = pick('k', 'l', 's.k');
const word = pick('one', 'two', 'three');
const condition = pick('', '', '', 'audience="x"', 'audience="y"');
const joined = (part: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(part, { maxLength }).map((parts) => parts.join(''));

const phrase = fc
  .tuple(name, key, word, condition)
  .chain(([file, k, text, c]) =>
    pick(
      text,
      `<b>${text}</b>`,
      `<xref href="${file}.dita">${text}</xref>`,
      `<ph id="p" ${c}>${text}</ph>`,
      `<ph keyref="${k}"/>`,
      `<ph conref="${file}.dita#t/p"/>`,
      `<ph conkeyref="${k}/p"/>`,
      `<xref href="${file}.dita"/>`,
      `<xref href="${file}.dita#t/f"/>`,
      `<xref keyref="${k}"/>`,
    ),
  );
const block = fc
  .tuple(phrase, name, condition)
  .chain(([content, file, c]) =>
    pick(
      `<p ${c}>${content}</p>`,
      `<fig id="f" ${c}><title>${content}</title></fig>`,
      `<ph conaction="pushreplace" conref="${file}.dita#t/p">${content}</ph>`,
    ),
  );
const topicFile = fc
  .tuple(joined(block, 3), phrase, phrase, condition)
  .map(([body, title, shortdesc, c]) =>
    topic('t', body, title, `<shortdesc>${shortdesc}</shortdesc>`).replace('<topic', `<topic ${c}`),
  );
const reference = fc
  .tuple(name, name, pick('k', 'l'), phrase, condition)
  .chain(([file, other, k, text, c]) =>
    pick(
      `<topicref href="${file}.dita" ${c}/>`,
      `<topicref href="${file}.dita" keys="${k}" collection-type="sequence"><topicref href="${other}.dita" ${c}/><topicref keyref="l"/></topicref>`,
      `<topicref href="${file}.dita" keyscope="s">${keydef(k, text)}</topicref>`,
      `<topicref href="${file}.dita"><topicmeta><author>${text}</author></topicmeta><ditavalref href="branch.ditaval"/></topicref>`,
      `<reltable><relrow><relcell><topicref href="${file}.dita"/></relcell><relcell><topicref keyref="${k}"/></relcell></relrow></reltable>`,
      keydef(k, text, c),
    ),
  );
const filterFile = fc
  .tuple(pick('x', 'y', 'z'), pick('exclude', 'flag'))
  .map(([value, action]) => `<val><prop att="audience" val="${value}" action="${action}"/></val>`);
const project = fc.record({
  'a.dita': topicFile,
  'b.dita': topicFile,
  'c.dita': topicFile,
  'd.dita': topicFile,
  'main.ditamap': joined(reference, 6).map(map),
  'all.ditaval': filterFile,
  'branch.ditaval': filterFile,
});
const edited = pick('a.dita', 'b.dita', 'main.ditamap', 'main.ditamap', 'all.ditaval', 'branch.ditaval' as const);

it('changes whenever the page does', async () => {
  const seen = { same: 0, changed: 0 };
  const conditions = { filters: ['all.ditaval'] };
  const property = fc.asyncProperty(project, project, edited, async (files, others, path) => {
    const before = (await publish(files, conditions)).publication;
    const after = (await publish({ ...files, [path]: others[path] }, conditions)).publication;
    for (const page of before.pages) {
      const resolved = await before.resolve(page, linker);
      const inputs = resolved?.inputs ?? [];
      const isSame = before.fingerprint(page, inputs) === after.fingerprint(page, inputs);
      seen[isSame ? 'same' : 'changed']++;
      if (isSame) expect(await after.resolve(page, linker)).toEqual(resolved);
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 120 });
  expect(Math.min(seen.same, seen.changed)).toBeGreaterThan(30);
});

const files = {
  'a.dita': topic('a', '<p><ph keyref="name"/><xref href="b.dita"/></p>'),
  'b.dita': topic('b', '<p>Before</p>'),
  'main.ditamap': map(`${keydef('name', 'Kiln')}<topicref href="a.dita"/><topicref href="b.dita"/>`),
};

it('stays the same under edits that the page does not show, and reads no file', async () => {
  const before = await publish(files);
  const { inputs } = await before.page('a');
  const after = await publish({
    ...files,
    'b.dita': topic('b', '<p id="new">After</p>'),
    'c.dita': topic('c'),
    'main.ditamap': files['main.ditamap'].replace(
      '<map>',
      `<map>\n<topicref href="c.dita" keyscope="s"/>${keydef('other', 'x')}`,
    ),
  });
  const page = { path: 'a.dita', name: 'a' };
  expect(after.publication.fingerprint(page, inputs)).toBe(before.publication.fingerprint(page, inputs));
  expect(after.project.reads).toEqual(['main.ditamap']);
});

it('follows files whose names hold the separators of its inputs', async () => {
  const odd = (title: string) =>
    publish({
      'a.dita': topic('a', '<xref href="5%25|b.dita"/>'),
      '5%|b.dita': topic('b', '', title),
      'main.ditamap': map(''),
    });
  const [before, after] = [await odd('Old'), await odd('New')];
  const { inputs } = await before.page('a');
  const page = { path: 'a.dita', name: 'a' };
  expect(after.publication.fingerprint(page, inputs)).not.toBe(before.publication.fingerprint(page, inputs));
});

it('needs no new publication for an edit that keeps the shape of a topic', async () => {
  const shapeAndData = async (b: string) => {
    const { project, data } = await publish({ ...files, 'b.dita': b }, { when: { audience: ['buyer'] } });
    const summary = project.summaryOf('b.dita');
    return { shape: summary && shapeOf(summary), data };
  };
  const before = await shapeAndData(files['b.dita']);
  expect(await shapeAndData(topic('b', '<p id="x">Other <b>words</b></p>', 'Retitled'))).toEqual(before);
  const hidden = await shapeAndData(files['b.dita'].replace('<topic', '<topic audience="staff"'));
  expect(hidden.shape).not.toBe(before.shape);
  expect(hidden.data).not.toEqual(before.data);
});
