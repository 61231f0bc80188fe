import { mapInParallel } from '../../util/index.js';
import { counted, progress, say } from '../terminal.js';
import type { ExportFormat, SiteOptions, Writer } from './format.js';
import { writeLists } from './lists.js';
import type { Output, Stamped } from './output.js';
import { type PagesState, PageWriter } from './pages.js';
import { SearchIndex, type SearchState } from './search-index.js';
import type { Site } from './site.js';

/** What a run has written, for the next to keep. */
export interface SiteState {
  pages: PagesState;
  lists: Stamped[];
  search?: SearchState;
}

async function copyAssets({ source, assets }: Site, output: Output): Promise<void> {
  output.claim([...assets.values()]);
  const advance = progress('Copying images and files', assets.size);
  await mapInParallel([...assets], async ([path, file]) => {
    output.write(file, await source.file(path));
    advance();
  });
}

/** All that is no page, no list, and no part of the search. */
async function writeRest(
  site: Site,
  format: ExportFormat,
  writer: Writer,
  output: Output,
  lang: string,
): Promise<void> {
  output.write(site.index, await writer.index(lang));
  for (const { file, href } of site.forwards)
    output.write(file, format.forward?.(site.href(file, href) ?? '', site) ?? '');
  await copyAssets(site, output);
}

/** Writes a whole publication. Nothing is removed unless all of it was written. */
export async function writeSite(
  site: Site,
  format: ExportFormat,
  output: Output,
  options: SiteOptions,
  earlier?: SiteState,
): Promise<SiteState> {
  const fixedFiles = Object.entries(format.fixedFiles ?? {});
  output.claim([
    site.index,
    ...fixedFiles.map(([file]) => file),
    ...[...site.pages, ...site.forwards, ...site.lists].map(({ file }) => file),
  ]);
  for (const [file, content] of fixedFiles) output.write(file, content);
  const writer = format.writerFor(site, options);
  const pageWriter = new PageWriter(site, writer, output, options, earlier?.pages);
  const index = new SearchIndex(output, earlier?.search);
  try {
    const pages = await pageWriter.writeAll((position, record) => index.add(position, record));
    const { kept } = pageWriter;
    const total = site.pages.length;
    if (kept) say(`Resolved ${total - kept} of ${counted(total, 'page')}. No change reaches the rest.`);
    const lang = pages.records[0]?.value.lang ?? site.source.lang;
    const lists = await writeLists(site, writer, output, pageWriter.keepsFrames ? earlier?.lists : undefined);
    const [search] = await Promise.all([index.finish(), writeRest(site, format, writer, output, lang)]);
    output.finish();
    return { pages, lists, search };
  } finally {
    await index.close();
  }
}
