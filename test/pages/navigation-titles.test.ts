import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NavigationBuilder } from '../../src/templates/index.js';

const linker = { page: ({ name }) => name, resource: (path) => path };

/** Each entry goes below the one that is `climb` steps up from the last. */
function hierarchyOf(shapes, hasOneRoot) {
  const all = [];
  const entries = [];
  for (const [at, { climb, inToc, hasPage }] of shapes.entries()) {
    let parent = all.at(-1);
    for (let step = 0; step < climb && !(hasOneRoot && parent === all[0]); step++) parent = parent?.parent;
    const page = hasPage ? { name: `p${at}`, path: `p${at}` } : undefined;
    all.push({ title: `<${at}>`, page, parent, inToc, role: '', children: [] });
    (parent?.children ?? entries).push(all.at(-1));
  }
  const pages = all.flatMap(({ page }) => page ?? []);
  const byPage = new Map(all.map((entry) => [entry.page, entry]));
  const [entryOf, indexOf] = [(page) => byPage.get(page), (page) => pages.indexOf(page)];
  return { all, entries, pages, entryOf, indexOf, titleOf: async ({ title }) => title };
}

test('mayShow passes every entry whose title a page shows, and rules out many others', async () => {
  const mostly = fc.nat(5).map(Boolean);
  const shape = fc.record({ climb: fc.nat(3), inToc: mostly, hasPage: mostly });
  const shapes = fc.array(shape, { minLength: 100, maxLength: 300, size: 'max' });
  let ruledOut = 0;
  const property = fc.asyncProperty(shapes, fc.boolean(), async (each, hasOneRoot) => {
    const hierarchy = hierarchyOf(each, hasOneRoot);
    const builder = new NavigationBuilder(hierarchy);
    for (const page of hierarchy.pages) {
      const shown = new Set(JSON.stringify(await builder.navigation(linker, page)).match(/<\d+>/g));
      const others = hierarchy.all.filter((entry) => !builder.mayShow(entry, page));
      expect(others.map(({ title }) => title).filter((title) => shown.has(title))).toEqual([]);
      ruledOut += others.length;
    }
  });
  await fc.assert(property, { seed: 18, numRuns: 12 });
  expect(ruledOut).toBeGreaterThan(50_000);
});
