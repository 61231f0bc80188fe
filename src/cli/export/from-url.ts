import { parseLook } from '../../catalog/index.js';
import { ApiError, type Item, type List } from '../../client/index.js';
import type { GeneratedList } from '../../dita/index.js';
import { chooseMap, connect, gather, inRelease, onlyGroup, requireLanguage } from '../remote.js';
import type { Selection, Source, Target } from './source.js';

/** Tells what the API's hrefs lead to, given that of the map's list: `{base}/v0/{lang}/content/{group}/{map}`. */
function targetFinder(mapHref: string): Source['targetOf'] {
  const [, root = '', group, map] = /^([^?]*\/)content\/([^/?]+)\/([^/?]+?)(?:\.json)?(?:\?|$)/.exec(mapHref) ?? [];
  return (url): Target | undefined => {
    const [dataType, inGroup, ...rest] = url.startsWith(root)
      ? url.slice(root.length).replace(/\?.*/, '').split('/')
      : [];
    if (inGroup !== group) return undefined;
    if (dataType !== 'content') return { kind: 'file', path: decodeURIComponent(rest.join('/')) };
    if (rest[0] !== map) return { kind: 'unpublished' };
    return {
      kind: 'page',
      name: decodeURIComponent(
        rest
          .slice(1)
          .join('/')
          .replace(/\.json$/, ''),
      ),
    };
  };
}

/** Fetches each page resolved, as JSON, and leaves the rendering to this side. */
export async function urlSource(url: string, selection: Selection): Promise<Source> {
  const { client, lang, ...place } = connect({ ...selection, url });
  const group = inRelease(client.group(place.group ?? (await onlyGroup(client, lang)), lang), selection.release);
  const map = await chooseMap(client, group, selection.map ?? place.map);
  const contents = await group.contents(map, { resolve: true, filter: selection.filter, chunk: selection.chunk });
  requireLanguage(group, contents);
  const linkTo = (name: string) => contents._links.related?.find((link) => link.name === name);
  return {
    lang,
    title: contents.title,
    otherTitles: { library: contents.library, subtitles: contents.subtitles },
    labelOverrides: contents.labels,
    // It names files to write and addresses to link to, so it is checked here too.
    look: parseLook(contents.look),
    items: await gather<Item>(client.items(contents)),
    linked: contents.linked ?? [],
    moved: contents.moved ?? [],
    toc: contents.toc,
    lists: (['glossary', 'index'] as const).flatMap((name) =>
      linkTo(name) ? { name, title: linkTo(name)?.title ?? '' } : [],
    ),
    async list(name) {
      const first = await client.get<List<{ name?: string }> & { lang: string }>(linkTo(name)?.href ?? '');
      const items = (await gather(client.items(first))).map(({ name: _, ...item }) => item);
      return { name, lang: first.lang, items } as GeneratedList;
    },
    targetOf: targetFinder(contents._links.self?.href ?? ''),
    file: (path) => group.source(`file/${path}`),
    async page({ href, name }) {
      try {
        const { path, content: root, diagnostics, breadcrumbs = [] } = await client.get(href);
        return root ? { path, root, diagnostics, breadcrumbs } : `${name} has no content.`;
      } catch (error) {
        if (error instanceof ApiError && [404, 413, 422].includes(error.status)) return error.message;
        throw error;
      }
    },
  };
}
