import type { Client, Group } from '../client/index.js';
import { onlyArgument, readArguments, UsageError } from './command.js';
import {
  chooseMap,
  connect,
  gather,
  inRelease,
  onlyGroup,
  REMOTE_OPTIONS,
  settingsOf,
  withTokenHint,
} from './remote.js';
import { counted, report, say } from './terminal.js';
import { applySettings } from './transfer/settings.js';

export const HELP = `Usage: dita-edge release ACTION --url URL [--group NAME] [--lang TAG]

Manages the releases of a group. "dita-edge push DIR --release NAME" makes one.

  list                list them, newest first
  live NAME           show this one to readers; the name of an earlier one rolls back
  live --off          show readers the working copy again
  compare OLD [NEW]   list the pages that read differently in NEW, or else in the working copy
  delete NAME         delete one that is not live

  --url URL       the API, or the address of a group in it
  --group NAME    the group, unless the URL names it or there is only one
  --lang TAG      its language (default: en)
  --map NAME      for compare: the map (default: the one in the group's settings, or the only one)
  --filter NAME   for compare: apply a DITAVAL file; repeatable

OLD and NEW may be "live". The token comes from DITA_EDGE_TOKEN, or else ADMIN_TOKEN.

Example: dita-edge release compare live 2.1 --url https://docs.example.com --group manual`;

const OPTIONS = {
  ...REMOTE_OPTIONS,
  off: { type: 'boolean' },
  map: { type: 'string' },
  filter: { type: 'string', multiple: true },
} as const;

interface Invocation {
  client: Client;
  group: Group;
  names: string[];
  values: { off?: boolean; map?: string; filter?: string[] };
}

async function list({ group, names: [extra] }: Invocation): Promise<void> {
  if (extra !== undefined) throw new UsageError(`"${extra}" is one argument too many. Name a group with --group.`);
  const releases = await gather(group.releases());
  const width = Math.max(...releases.map(({ name }) => name.length));
  for (const { name, live, created, files, author } of releases) {
    const details = [files !== undefined && counted(files, 'file'), author].filter(Boolean);
    report([name.padEnd(width), live ? 'live' : '    ', created.replace(/\.\d+/, ''), ...details].join('  '));
  }
  if (!releases.length)
    say(`${group.lang}/${group.name} has no releases. Make one with: dita-edge push DIR --release NAME`);
}

async function live({ group, names, values }: Invocation): Promise<void> {
  if (values.off && names.length > 0) throw new UsageError('Give either a release or --off.');
  await applySettings(group, { live: values.off ? null : onlyArgument(names, 'the release') });
}

async function compare({ client, group, names: [old, newer, extra], values }: Invocation): Promise<void> {
  if (old === undefined || extra !== undefined) throw new UsageError('Name one release to compare with, or two.');
  const shown = inRelease(group, newer);
  const map = await chooseMap(client, shown, values.map);
  const changes = await gather(shown.changes(map, old, { filter: values.filter }));
  for (const { change, name, title } of changes) report(`${change.padEnd(7)}  ${name}  ${title ?? ''}`.trimEnd());
  say(`${counted(changes.length, 'page')} of ${map} read${changes.length === 1 ? 's' : ''} differently from ${old}.`);
}

async function remove({ group, names }: Invocation): Promise<void> {
  const name = onlyArgument(names, 'the release');
  await group.deleteRelease(name);
  report(`Deleted ${name} from ${group.lang}/${group.name}.`);
}

const ACTIONS = new Map(Object.entries({ list, live, compare, delete: remove }));

async function release(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const [name = '', ...names] = positionals;
  const action = ACTIONS.get(name);
  if (!action) throw new UsageError(`Name an action: ${[...ACTIONS.keys()].join(', ')}.`);
  if (values.off && action !== live) throw new UsageError('--off belongs to "release live".');
  const { client, lang, ...place } = connect(values);
  const group = client.group(place.group ?? (await onlyGroup(client, lang)), lang);
  // This also keeps a misspelt group from being created, and another language's from answering.
  await settingsOf(client, group);
  await action({ client, group, names, values: { ...values, map: values.map ?? place.map } });
  return 0;
}

export function run(args: string[]): Promise<number> {
  return release(args).catch(withTokenHint);
}
