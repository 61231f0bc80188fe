import { expect, it } from 'vitest';
import { apiWith, map, topic } from '../support/api.js';
import { bulk } from '../support/deployment.js';

const GROUP = '/v0/en/content/docs';
const numbers = (count: number) => Array.from({ length: count }, (_, at) => at);
const copies = (names: number[]) =>
  map('Main', names.map((at) => `<topicref href="a.dita" copy-to="t${at}.dita"/>`).join(''));

async function follow(api, token = '') {
  const pages = [await api.json(`${GROUP}/main.json?sync=${token}&limit=700`)];
  while (!pages.at(-1).token) pages.push(await api.json(pages.at(-1)._links.next.href));
  const hrefs = (list: string) => pages.flatMap((page) => page[list].map(({ href }) => /t(\d+)\./.exec(href)[1]));
  return { token: pages.at(-1).token, items: hrefs('items').map(Number), removed: hrefs('removed').map(Number) };
}

it('gives each page once, and then only the changes, where the manifest has several blocks', async () => {
  const api = await apiWith({ 'a.dita': topic('a', 'A'), 'main.ditamap': copies(numbers(2010)) });
  const first = await follow(api);
  expect(first.items).toEqual(numbers(2010));
  const gone = [3, 998, 999, 2009];
  await api.write('PUT', `${GROUP}/map/main`, copies([...numbers(2010).filter((at) => !gone.includes(at)), 5000]));
  const second = await follow(api, first.token);
  expect(second).toMatchObject({ items: [5000], removed: gone });
  expect(await follow(api, second.token)).toMatchObject({ items: [], removed: [] });
});

it('streams contents that are too long to hold, as JSON and as XML', async () => {
  const title = `<"${bulk(300_000)}`;
  const heading = `<topichead navtitle="${title.replace('<"', '&lt;&quot;')}"><topicref href="a.dita"/></topichead>`;
  const api = await apiWith({ 'a.dita': topic('a', 'A'), 'main.ditamap': map('Main', heading.repeat(4)) });
  const { toc, order, items } = await api.json(`${GROUP}/main.json?sync`);
  expect(toc.map((entry) => [entry.title, entry.children[0].title])).toEqual(Array(4).fill([title, 'A']));
  expect(items.map(({ href }) => href)).toEqual(order);
  const response = await api.request(`${GROUP}/main.xml?sync`);
  const xml = await response.text();
  expect(response.headers.get('content-length')).toBe(String(xml.length));
  expect(xml.match(/<\/entry><\/entry>/g)).toHaveLength(4);
  expect(xml).toMatch(/<\/page><\/sync>$/);
});
