import { existsSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { onlyArgument, readArguments, UsageError } from './command.js';
import type { ExportFormat } from './export/format.js';
import { htmlFormat } from './export/html.js';
import { findLookFiles } from './export/look-files.js';
import { Output } from './export/output.js';
import type { PageRecord } from './export/pages.js';
import { json, markdown, xml } from './export/plain-formats.js';
import type { ResolutionsState } from './export/resolutions-state.js';
import { Site } from './export/site.js';
import type { Selection, Source } from './export/source.js';
import { StateFile } from './export/state.js';
import { writeSite } from './export/write.js';
import { withTokenHint } from './remote.js';
import { filtersFromFlags } from './selection.js';
import { counted, report, say } from './terminal.js';

export const HELP = `Usage: dita-edge export DIR|URL --out DIR [--map NAME] [--filter NAME] [--format html|json|md|xml] [--no-linked]
                        [--no-filter] [--no-search] [--site-url URL]

Writes a resolved publication as static files with relative links, and the images and files that it uses.
The source is a DITA project's folder, or a running API. The HTML is a whole site, which also opens from disk, though without its search.
Run again, it redoes only the pages that a change reaches, and removes only files that it wrote.

  --out DIR       where to write
  --map NAME      the map, unless there is only one to choose
  --filter NAME   apply a DITAVAL file; repeatable
  --no-filter     leave out the map's usual filter
  --format NAME   html (the default), json, md or xml
  --no-linked     leave out the topics that only links reach; links to them become text
  --no-search     leave out the HTML's search box and its index
  --site-url URL  where the HTML will be served, for its canonical and Open Graph URLs
  --lang TAG      the language of content that states none; for a URL, the group's (default: en)
  --group NAME    for a URL: the group, unless the URL names it or there is only one
  --release NAME  for a URL: a release of the group, or "live"

A folder's dita-edge.json gives the look, and the map, filter and language where no flag does.
A NAME is a file's path within the project, with or without its extension.
A group that is not public needs a token, from DITA_EDGE_TOKEN or else ADMIN_TOKEN.
Exits with 1 if a topic cannot be read. Broken links do not fail it: "dita-edge check" is for those.

Example: dita-edge export ./manual --map guide --filter admin --out ./site`;

const OPTIONS = {
  out: { type: 'string' },
  map: { type: 'string' },
  filter: { type: 'string', multiple: true },
  'no-filter': { type: 'boolean' },
  format: { type: 'string', default: 'html' },
  'no-linked': { type: 'boolean' },
  'no-search': { type: 'boolean' },
  'site-url': { type: 'string' },
  lang: { type: 'string' },
  group: { type: 'string' },
  release: { type: 'string' },
} as const;

const FORMATS = new Map<string, ExportFormat>(Object.entries({ html: htmlFormat, json, md: markdown, xml }));

function checkOut(out: string | undefined, from: string): asserts out is string {
  if (!out) throw new UsageError('Name the folder to write with --out.');
  if (!existsSync(out)) return;
  if (!statSync(out).isDirectory()) throw new UsageError(`${out} is a file. Name a folder with --out.`);
  if (existsSync(from) && realpathSync(from) === realpathSync(out)) {
    throw new UsageError(`--out is the project's own folder. Choose another, such as ${join(out, 'site')}.`);
  }
}

function siteUrlOf(value: string | undefined): string | undefined {
  if (value === undefined) return undefined;
  if (/^https?:\/\/[^?#]+$/i.test(value) && URL.canParse(value)) return new URL(value).href.replace(/\/?$/, '/');
  throw new UsageError(`--site-url takes the address of a folder, such as https://example.com/docs/, not "${value}".`);
}

async function openSource(from: string, selection: Selection, state?: ResolutionsState): Promise<Source> {
  if (/^https?:\/\//i.test(from)) return (await import('./export/from-url.js')).urlSource(from, selection);
  return (await import('./export/from-folder.js')).folderSource(from, selection, state);
}

function sayFaults(records: readonly PageRecord[]): void {
  const dropped = records.reduce((sum, { links }) => sum + links.dropped, 0);
  const errors = new Set(records.flatMap((record) => record.errors)).size;
  const unreadable = records.filter(({ isUnreadable }) => isUnreadable).length;
  if (dropped) say(`Left as text, for want of a page in this map: ${counted(dropped, 'link')}.`);
  if (errors) say(`The pages have ${counted(errors, 'error')}. "dita-edge check" lists them.`);
  if (unreadable) say(`Left empty, for a topic that cannot be read: ${counted(unreadable, 'page')}.`);
}

async function exportPublication(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const from = onlyArgument(positionals, "the project's folder, or the URL of an API");
  const format = FORMATS.get(values.format);
  if (!format) throw new UsageError(`"${values.format}" is no format. Use one of: ${[...FORMATS.keys()].join(', ')}.`);
  checkOut(values.out, from);
  const options = { hasSearch: !values['no-search'], url: siteUrlOf(values['site-url']) };
  const output = new Output(values.out);
  // In the built command, this file's name holds a hash of all the code that it uses.
  const stateFile = new StateFile(values.out, import.meta.url);
  const earlier = stateFile.read();
  const selection = { ...values, filter: filtersFromFlags(values), chunk: format.isChunked };
  const source = await openSource(from, selection, earlier?.source);
  const chosen = {
    ...source,
    linked: values['no-linked'] ? [] : source.linked,
    lists: format.hasLists ? source.lists : [],
    moved: format.forward ? source.moved : [],
  };
  const site = new Site(chosen, values.format, Object.keys(format.fixedFiles ?? {}));
  if (format === htmlFormat) for (const path of await findLookFiles(chosen)) site.assetFile(path);
  const state = await writeSite(site, format, output, options, earlier?.site);
  stateFile.write({ source: source.state?.(), site: state });

  const records = state.pages.records.map(({ value }) => value);
  sayFaults(records);
  const { written, unchanged, removed } = output.tally;
  const files = `${counted(written, 'file')} written, ${unchanged} unchanged, ${removed} removed`;
  report(`Exported ${counted(site.pages.length, 'page')} to ${join(values.out, site.index)}: ${files}.`);
  return records.some(({ isUnreadable }) => isUnreadable) ? 1 : 0;
}

export function run(args: string[]): Promise<number> {
  return exportPublication(args).catch(withTokenHint);
}
