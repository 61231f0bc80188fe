import { derive } from '../../catalog/derived.js';
import { publicationOf, slotOf } from '../../delivery/publications.js';
import { readAhead } from '../../delivery/read-ahead.js';
import type { Visit } from '../exchange.js';

/** The images and other files that the pages of a published map show or link to. */
export async function publishedAssets({ project, conditions, urls }: Visit, map: string): Promise<ReadonlySet<string>> {
  const published = { ...conditions, when: {} };
  const build = async (): Promise<string[]> => {
    const publication = await publicationOf(project, map, published);
    const fetch = readAhead(
      project,
      publication.pages.map(({ path }) => path),
    );
    const assets = new Set<string>();
    for (const page of publication.pages) {
      await fetch(page.path);
      for (const path of (await publication.resolve(page, urls.linker(map)))?.assets ?? []) assets.add(path);
    }
    return [...assets];
  };
  const version = project.catalog.head.digests.content;
  return new Set(
    await derive(project.context, {
      kind: 'assets',
      slot: slotOf(project, map, published),
      version,
      shared: true,
      build,
    }),
  );
}
