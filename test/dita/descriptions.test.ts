import { expect, it } from 'vitest';
import { apiWith, topic } from '../support/api.js';

const api = await apiWith({
  'pump/a.dita': topic('a', 'A', '<p><xref href="b.dita"/></p>'),
  'far.dita': topic('far', 'Far', '<p><xref href="pump/b.dita"/></p>'),
  'pump/b.dita': `<topic id="b"><title>B</title><shortdesc>See <xref href="c.dita"/> and <xref href="../far.dita"/>.</shortdesc></topic>`,
  'pump/c.dita': topic('c', 'Seals'),
});
const G = '/v0/en/content/docs/topic';
const descriptionIn = async (name: string) =>
  /<desc[^>]*>(.*)<\/desc>/.exec(await api.text(`${G}/${name}?resolve`))[1].replace(/ class="[^"]*"/g, '');

it("keeps a description's links within one folder, and only their text beyond it", async () => {
  expect(await descriptionIn('pump/a')).toBe(`See <xref href="${G}/pump/c?resolve">Seals</xref> and Far.`);
  expect(await descriptionIn('far')).toBe('See Seals and Far.');
});

it('renders such a description as text, with no link inside a link', async () => {
  const html = await api.text(`${G}/pump/a.html`);
  expect(html).toContain('title="See Seals and Far."');
  expect(html).not.toContain('pump/c');
});
