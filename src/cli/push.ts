import { readFileSync } from 'node:fs';
import { ApiError, type Client, type FileItem, type Group } from '../client/index.js';
import { onlyArgument, readArguments, UsageError } from './command.js';
import { type Folder, folderName, hashOf, openFolder } from './folder.js';
import type { ProjectFile } from './project-files.js';
import { connect, environmentToken, REMOTE_OPTIONS, storedFiles, withTokenHint } from './remote.js';
import { counted, report, say } from './terminal.js';
import { upload } from './upload.js';

export const HELP = `Usage: dita-edge push DIR --url URL [--group NAME] [--lang TAG] [--delete] [--dry-run]

Sends the files of a DITA project that differ from the group's. Run it again to finish an interrupted push.
Hidden files such as .git, node_modules and editors' backups are left out. A new group is public.

  --url URL      the API, or the address of a group in it
  --group NAME   the group (default: the name of DIR)
  --lang TAG     its language (default: en)
  --delete       also delete the group's files that DIR lacks
  --dry-run      list what would change, and change nothing

The token comes from DITA_EDGE_TOKEN, or else ADMIN_TOKEN.
Exits with 1 if any file is refused, as a malformed one is. The others are stored all the same.

Example: DITA_EDGE_TOKEN=... dita-edge push ./manual --url https://docs.example.com`;

const OPTIONS = { ...REMOTE_OPTIONS, delete: { type: 'boolean' }, 'dry-run': { type: 'boolean' } } as const;

function filesOrNone(client: Client, group: Group): Promise<Map<string, FileItem>> {
  return storedFiles(client, group).catch((error) => {
    if (error instanceof ApiError && error.code === 'not-found') return new Map();
    throw error;
  });
}

function differs(file: ProjectFile, stored: FileItem | undefined): boolean {
  return stored?.size !== file.size || stored.hash !== hashOf(readFileSync(file.location));
}

/** What was skipped is still in the folder, so it is not taken for deleted. */
function missingFrom({ files, skipped }: Folder, stored: Iterable<string>): string[] {
  const present = new Set(files.map(({ path }) => path));
  const isSkipped = (path: string): boolean => skipped.some((each) => `${path}/`.startsWith(`${each.path}/`));
  return [...stored].filter((path) => !present.has(path) && !isSkipped(path));
}

async function push(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const directory = onlyArgument(positionals, "the project's folder");
  const { client, lang, group: name = folderName(directory) } = connect(values);
  const folder = await openFolder(directory);
  if (!folder.files.length) throw new UsageError(`${directory} holds no files, so there is nothing to push.`);
  if (!values['dry-run'] && !environmentToken()) throw new UsageError('Put a token that may write in DITA_EDGE_TOKEN.');

  const group = client.group(name, lang);
  const stored = await filesOrNone(client, group);
  const changed = folder.files.filter((file) => differs(file, stored.get(file.path)));
  const missing = missingFrom(folder, stored.keys());
  const deletions = values.delete ? missing : [];
  const unchanged = `${folder.files.length - changed.length} unchanged`;
  if (missing.length > deletions.length) {
    say(`The group has ${counted(missing.length, 'file')} that the folder lacks. Add --delete to remove such files.`);
  }

  if (values['dry-run']) {
    for (const { path } of changed) report(`${stored.has(path) ? 'update' : 'create'} ${path}`);
    for (const path of deletions) report(`delete ${path}`);
    report(`Dry run for ${lang}/${name}: ${changed.length} to send, ${deletions.length} to delete, ${unchanged}.`);
    return 0;
  }
  const { sent, deleted, refused } = await upload(group, changed, deletions);
  report(
    `Pushed to ${lang}/${name}: ${sent} sent, ${deleted} deleted, ${unchanged}${refused ? `, ${refused} refused` : ''}.`,
  );
  if (sent > 0) say(`Read it at ${client.url(`v0/${lang}/content/${encodeURIComponent(name)}?view`)}`);
  return refused ? 1 : 0;
}

export function run(args: string[]): Promise<number> {
  return push(args).catch(withTokenHint);
}
