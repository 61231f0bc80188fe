import { describe, expect, it } from 'vitest';
import { checkLabelOverrides, labelsFor } from '../../src/render/index.js';
import { TRANSLATIONS } from '../../src/render/labels/translations.js';
import { cli, folderWith, listen, treeOf } from '../cli/helpers.js';
import { apiWith, map, topic } from '../support/api.js';

/** As DITA-OT 4.4 lists them. */
const LANGUAGES =
  `ar-EG be-BY bs-BA bg-BG ca-ES zh-CN zh-Hans zh-TW zh-Hant hr-HR cs-CZ da-DK nl-NL nl-BE et-EE fi-FI fr-FR
  de-DE el-GR he-IL hi-HI hu-HU is-IS id-ID it-IT ja-JP kk-KZ ko-KR lv-LV lt-LT mk-MK ms-MY sr-Latn-ME no-NO pl-PL pt-PT pt-BR
  ro-RO ru-RU sr-RS sr-Latn-RS sk-SK sl-SI es-419 sv-SE th-TH tr-TR uk-UA ur-PK vi-VN`.split(/\s+/);

describe('the built-in labels', () => {
  it('have the same number of labels on each line in every language', () => {
    const shape = [12, 9, 8, 11, 8, 7, 9, 8, 8, 7, 3];
    expect(Object.keys(labelsFor('en'))).toHaveLength(shape.reduce((sum, count) => sum + count) + 1);
    for (const [lang, words] of Object.entries(TRANSLATIONS)) {
      expect(
        words.split('\n').map((line) => line.split('|').filter(Boolean).length),
        lang,
      ).toEqual(shape);
    }
  });

  it("give each language four signal words of its own, and different names for the reader's menus", () => {
    for (const lang of LANGUAGES) {
      const { danger, warning, caution, notice, filter, version, language } = labelsFor(lang);
      expect(new Set([danger, warning, caution, notice, 'Warning']).size, lang).toBe(5);
      expect(new Set([filter, version, language]).size, lang).toBe(3);
    }
  });

  it.each([
    ['ru', 'Опасность Предупреждение Внимание Поиск'],
    ['ko-KR', '위험 경고 주의 검색'],
    ['nl_BE', 'Gevaar Waarschuwing Voorzichtig Zoeken'],
    ['PL', 'Niebezpieczeństwo Ostrzeżenie Przestroga Szukaj'],
    ['nb', 'Fare Advarsel Forsiktig Søk'],
    ['sr-Latn-RS', 'Opasnost Upozorenje Oprez Pretraga'],
    ['sr', 'Опасност Упозорење Опрез Претрага'],
    ['zh-TW', '危險 警告 注意 搜尋'],
    ['zh-Hans-HK', '危险 警告 注意 搜索'],
    ['constructor', 'Danger Warning Caution Search'],
  ])('follow the tag %s', (lang, expected) => {
    const { danger, warning, caution, search } = labelsFor(lang);
    expect([danger, warning, caution, search].join(' ')).toBe(expected);
  });
});

describe("a group's own labels", () => {
  const DOCS = '/v0/en/content/docs';
  const FILE = '/v0/en/file/docs/dita-edge-labels.json';
  const files = {
    'guide.ditamap': map('Guide', '<topicref href="a.dita"/>'),
    'a.dita': topic('a', 'A', '<note>x</note>'),
    'dita-edge-labels.json': '{"en": {"note": "N.B. <1>", "search": "Find", "contents": "Inside"}}',
  };

  it('take the most specific tag', () => {
    const { overrides } = checkLabelOverrides({
      'de-CH': { tip: 'C' },
      de: { tip: 'B', note: 'B' },
      '*': { note: 'A', colon: '' },
    });
    expect(labelsFor('de-ch', overrides)).toMatchObject({ tip: 'C', note: 'B', colon: '', danger: 'Gefahr' });
    expect(labelsFor('fr', overrides)).toMatchObject({ tip: 'Conseil', note: 'A' });
  });

  it('show in every output, to a limited view too', async () => {
    const api = await apiWith(files);
    await api.write('PUT', DOCS, { visibility: 'published', map: 'guide' });
    for (const url of ['guide/a.html', 'guide/a?view', 'guide.html?deep', 'guide?view&deep', 'guide.html?sync'])
      expect(await api.text(`${DOCS}/${url}`), url).toContain('N.B. &lt;1&gt;:');
    expect(await api.text(`${DOCS}/guide/a.md`)).toContain('> **N.B. <1>:** x');
    expect(await api.text(`${DOCS}/guide?view`)).toContain('placeholder="Find"');
    expect(await api.text(`${DOCS}/guide.md?deep`)).toContain('## Inside');
    expect((await api.json(`${DOCS}/guide.json`)).labels).toEqual(JSON.parse(files['dita-edge-labels.json']));
  });

  it('show in an export from a folder and from a URL', async () => {
    for (const from of [folderWith(files), await listen((await apiWith(files)).app.fetch)]) {
      const out = folderWith();
      expect(await cli(['export', from, '--out', out])).toMatchObject({ code: 0 });
      expect(treeOf(out)['a.html']).toMatch(/aria-label="Inside".*N\.B\. &lt;1&gt;:/s);
    }
  });

  it('stay in a release as they were', async () => {
    const api = await apiWith(files);
    expect((await api.write('PUT', '/v0/en/release/docs/one')).status).toBe(201);
    await api.write('PUT', FILE, '{"*": {"note": "Mind"}}');
    expect(await api.text(`${DOCS}@one/guide/a.md`)).toContain('> **N.B. <1>:** x');
    expect(await api.text(`${DOCS}/guide/a.md`)).toContain('> **Mind:** x');
  });

  it('send the pages again in a sync when they change', async () => {
    const api = await apiWith(files);
    const { token } = await api.json(`${DOCS}/guide.md?sync`);
    await api.write('PUT', FILE, '{"*": {"note": "Mind"}}');
    const { items } = await api.json(`${DOCS}/guide.md?sync=${token}`);
    expect(items.map(({ body }) => body)).toEqual(['# A\n\n<a id="a"></a>\n\n> **Mind:** x\n']);
  });

  it.each([
    [
      '{"en": {"nota": "x", "note": ""}}',
      ['"nota" in "en" is not the name of a label.', '"note" in "en" must not be empty.'],
    ],
    ['{"note": "x"}', [expect.stringContaining('"note" must be a language tag or "*", and hold an object')]],
    ['{', [expect.stringContaining('not valid JSON')]],
  ])('are reported and passed over where they are wrong: %s', async (json, messages) => {
    const api = await apiWith({ ...files, 'dita-edge-labels.json': json });
    expect(await api.text(`${DOCS}/guide/a.md`)).toContain('> **Note:** x');
    const { items } = await api.json(`${DOCS}.json?diagnostics`);
    expect(items.map(({ message }) => message)).toEqual(messages);
  });
});
