import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { extensionOf, isDocumentKind } from '../../catalog/index.js';
import type { Crumb } from '../../client/index.js';
import { allPagesOf, otherAddressesOf, readLabels, tocOf, topicEntriesOf } from '../../delivery/index.js';
import {
  compileList,
  type Entry,
  type Linker,
  type Page,
  type Project,
  termsOfPage,
  urlOfEntry,
  urlOfPlace,
} from '../../dita/index.js';
import { remember } from '../../util/index.js';
import { languageOf, UsageError } from '../command.js';
import { locateConfig } from '../config/locate.js';
import type { ProjectConfig } from '../config/read.js';
import { openFolder } from '../folder.js';
import { FolderProject } from '../folder-project.js';
import { CONFIG_FILE } from '../project-files.js';
import { choosePath, conditionsFromFlags, onlyRootMap, requireWellFormed } from '../selection.js';
import { say } from '../terminal.js';
import { Resolutions } from './resolutions.js';
import type { ResolutionsState } from './resolutions-state.js';
import type { Selection, Source, Target } from './source.js';
import { MOST_PAGES_OF_SHORT_RUN, tuneForOneRun, tuneForPages, tuneForShortRun } from './tuning.js';

/** Makes URLs that stand for their targets until the export gives each its place. */
function standInLinker(project: Project, targets: Map<string, Target>): Linker {
  const urlOf = (id: string, target: Target): string => {
    const url = `/.dita-edge/${target.kind}/${id.replaceAll('%', '%25').replaceAll('#', '%23')}`;
    targets.set(url, target);
    return url;
  };
  const pageUrls = new Map<string, string>();
  return {
    page({ name, path, map }) {
      if (map !== undefined) return urlOf(map, { kind: 'unpublished' });
      // As in the API, a name that ends like a source's has its own extension after it.
      const spelled = name !== path && name.endsWith('.xml') ? name + extensionOf(path) : name;
      return remember(pageUrls, name, () => urlOf(name, { kind: 'page', name: spelled }));
    },
    resource: (path) =>
      urlOf(path, isDocumentKind(project.kindOf(path)) ? { kind: 'unpublished' } : { kind: 'file', path }),
  };
}

async function sourceOf(project: FolderProject, resolutions: Resolutions, lang: string): Promise<Source> {
  const { publication, terms } = resolutions;
  const targets = new Map<string, Target>();
  const linker = standInLinker(project, targets);
  const nameOf = ({ path }: Page): string => `topic/${project.nameOf(path)}`;
  const titles = await resolutions.titles();
  const titleOf = (entry: Entry): string => titles.get(entry) ?? '';
  const crumbOf = (entry: Entry): Crumb => ({
    title: titleOf(entry),
    name: entry.page && nameOf(entry.page),
    href: entry.page && urlOfEntry(entry, linker),
  });
  const trailTo = (entry: Entry | undefined): Crumb[] => (entry ? [...trailTo(entry.parent), crumbOf(entry)] : []);
  const labels = await readLabels(project);
  for (const { file, message } of labels.diagnostics) say(`${file}: ${message}`);
  const lists = await publication.lists();
  if (lists.length > 0) await resolutions.recordKeywords();
  const breadcrumbsOf = (page: Page): Crumb[] => trailTo(publication.entryOf(page)?.parent);
  const pages = new Map(allPagesOf(publication).map((page) => [linker.page(page), page]));
  let resolvedCount = 0;
  return {
    lang,
    title: await publication.title(),
    otherTitles: await publication.otherTitles(),
    labelOverrides: labels.overrides,
    items: topicEntriesOf(publication).map((entry) => ({
      name: nameOf(entry.page),
      title: titleOf(entry),
      href: urlOfPlace(entry, linker),
    })),
    ...otherAddressesOf(publication, { nameOf }, linker),
    toc: tocOf(publication.entries, { titleOf, nameOf }, linker),
    lists,
    list: (name) => compileList(name, { publication, terms, lang, linker }),
    targetOf: (url) => targets.get(url),
    sizeOf: ({ href }) => project.sizeOf(pages.get(href)?.path ?? ''),
    file: (path) => project.read(path),
    newTitles: resolutions.newTitles,
    hasSameTerms: () => resolutions.keepTerms,
    state: () => resolutions.state(),
    unchangedPage({ href }) {
      const page = pages.get(href);
      return page && resolutions.carryOver(page) ? { breadcrumbs: breadcrumbsOf(page) } : undefined;
    },
    async page({ href, name }) {
      if (++resolvedCount === MOST_PAGES_OF_SHORT_RUN) tuneForShortRun(false);
      const page = pages.get(href);
      const resolved = page && (await publication.resolve(page, linker));
      const terms = resolved && lists.length > 0 ? termsOfPage(resolved.root) : undefined;
      if (page) resolutions.record(page, resolved?.inputs ?? [], terms);
      if (page && resolved) {
        const { root, diagnostics } = resolved;
        return { root, diagnostics, path: page.path, breadcrumbs: breadcrumbsOf(page) };
      }
      const fault = page && project.summaryOf(page.path)?.fault;
      return fault ? `${fault.file}:${fault.line}:${fault.column}: ${fault.message}` : `${name} has no content.`;
    },
  };
}

/** The file's parser is slow to load. */
async function configOf(directory: string): Promise<ProjectConfig | undefined> {
  if (!existsSync(join(directory, CONFIG_FILE))) return undefined;
  return (await import('../config/read.js')).readConfig(directory);
}

/** Works straight on the processor, and parses only what the map leads to. */
export async function folderSource(directory: string, selection: Selection, state?: ResolutionsState): Promise<Source> {
  if (selection.group !== undefined) throw new UsageError('--group goes with a URL. A folder is one group.');
  if (selection.release !== undefined) throw new UsageError('--release goes with a URL. A folder has no releases.');
  const config = await configOf(directory);
  const lang = languageOf(selection.lang ?? config?.lang);
  tuneForOneRun();
  tuneForShortRun(state !== undefined);
  const earlier = state && { state, project: FolderProject.restore(state.project) };
  const project = await FolderProject.open((await openFolder(directory)).files, earlier?.project);
  const usual = config && locateConfig(project, config);
  const named = selection.map === undefined ? usual?.map : choosePath(project, 'map', selection.map);
  const map = named ?? (await onlyRootMap(project));
  const conditions = await conditionsFromFlags(project, selection.filter ?? usual?.filters.get(map));
  await requireWellFormed(project, map);
  say(`Reading ${map}`);
  await project.loadReachable([map]);
  tuneForPages();
  const choice = { map, conditions, isChunked: selection.chunk ?? false };
  const source = await sourceOf(project, await Resolutions.open(project, choice, earlier), lang);
  return { ...source, look: config?.look ?? undefined };
}
