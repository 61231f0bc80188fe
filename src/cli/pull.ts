import { existsSync } from 'node:fs';
import type { Client, FileItem, Group } from '../client/index.js';
import { mapInParallel } from '../util/index.js';
import { onlyArgument, readArguments } from './command.js';
import { readConfig } from './config/read.js';
import { Destination, PathError } from './destination.js';
import { folderName, hashesOf, hashOf, openFolder } from './folder.js';
import { connect, inRelease, REMOTE_OPTIONS, storedFiles, withTokenHint } from './remote.js';
import { counted, progress, report, say } from './terminal.js';
import { Baseline } from './transfer/baseline.js';
import { areKnownVersions } from './transfer/known-versions.js';

export const HELP = `Usage: dita-edge pull DIR --url URL [--group NAME] [--lang TAG] [--release NAME] [--delete] [--force] [--dry-run]

Makes DIR hold the group's files, byte for byte. It never writes outside DIR, or through a symbolic link.
A file that was edited or added in DIR since its last push or pull is kept. One that was deleted is fetched again.

  --url URL      the API, or the address of a group in it
  --group NAME   the group (default: the name of DIR)
  --lang TAG     its language (default: that of dita-edge.json, or en)
  --release NAME fetch this release, or "live", in place of what the plain address shows
  --delete       also delete from DIR what was deleted from the group
  --force        replace files with local edits too, and with --delete, delete them
  --dry-run      list what would change, and change nothing

A group that is not public needs a token, from DITA_EDGE_TOKEN or else ADMIN_TOKEN.
Exits with 1 if a kept file has changed in the group too, or a file cannot be written. The others are fetched.

Example: dita-edge pull ./manual --url https://docs.example.com --group manual`;

const OPTIONS = {
  ...REMOTE_OPTIONS,
  release: { type: 'string' },
  delete: { type: 'boolean' },
  force: { type: 'boolean' },
  'dry-run': { type: 'boolean' },
} as const;

/** Git runs what it finds there. Windows also knows the folder as `git~1`. */
const IN_GIT_FOLDER = /(^|\/)(\.git|git~1)(\/|$)/i;

interface Step {
  /** In NFC. */
  path: string;
  /** The path below the folder, which may have type folders, and its own spelling. */
  place: string;
  /** Absent for a deletion. */
  file?: FileItem;
  /** Of the file that is there now. */
  localHash?: string;
}

type Refuse = (message: string) => void;

function unlessPathError(error: unknown, refuse: Refuse): void {
  if (!(error instanceof PathError)) throw error;
  refuse(error.message);
}

/** A folder, and what pull knows of it. */
interface Local {
  to: Destination;
  hashes: ReadonlyMap<string, string>;
  placeOf(path: string): string;
}

function deleteSteps(stored: ReadonlyMap<string, FileItem>, { hashes, placeOf }: Local): Step[] {
  return [...hashes].flatMap(([path, localHash]) =>
    stored.has(path) ? [] : { path, place: placeOf(path), localHash },
  );
}

/** Tells whether one of these files stands where a path needs a folder, or lies in a folder where it needs a file. */
function obstructionTest(steps: readonly Step[]): (path: string) => boolean {
  const foldersOf = (path: string): string[] => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
  const files = new Set(steps.map(({ path }) => path));
  const folders = new Set([...files].flatMap(foldersOf));
  return (path) => folders.has(path) || foldersOf(path).some((folder) => files.has(folder));
}

function fetchSteps(stored: ReadonlyMap<string, FileItem>, local: Local, deletions: Step[], refuse: Refuse): Step[] {
  const isCleared = obstructionTest(deletions);
  const steps: Step[] = [];
  for (const [path, file] of stored) {
    // Push follows links within the project, so what it sent through one needs no writing.
    if (local.hashes.get(path) === file.hash) continue;
    try {
      if (IN_GIT_FOLDER.test(path)) throw new PathError(`${path} would be written into a Git repository's own files.`);
      const place = local.placeOf(path);
      const bytes = isCleared(path) ? undefined : local.to.read(place);
      const localHash = bytes && hashOf(bytes);
      if (localHash !== file.hash) steps.push({ path, place, file, localHash });
    } catch (error) {
      unlessPathError(error, refuse);
    }
  }
  return steps;
}

/** The steps that would erase local work. */
async function locallyEdited(client: Client, group: Group, steps: Step[], baseline: Baseline): Promise<Step[]> {
  const replacing = steps.filter(({ localHash }) => localHash);
  if (baseline.isKnown) return replacing.filter(({ path, localHash }) => baseline.get(path) !== localHash);
  const versions = replacing.map(({ path, file, localHash = '' }) => ({ path: file?.path ?? path, hash: localHash }));
  const known = await areKnownVersions(client, group, versions);
  return replacing.filter((_, at) => !known[at]);
}

function explainKept(edited: readonly Step[], baseline: Baseline, refuse: Refuse): void {
  const conflicts = edited.filter(({ path, file }) => !baseline.isKnown || baseline.get(path) !== file?.hash);
  const unsent = edited.length - conflicts.length;
  if (unsent > 0) say(`Kept ${counted(unsent, 'file')} that only this folder has changed. Push to send such changes.`);
  for (const { place, file } of conflicts) {
    const inGroup = baseline.isKnown ? ` and was ${file ? 'changed' : 'deleted'} in the group` : '';
    refuse(`Kept ${place}, which has local edits${inGroup}. --force ${file ? 'replaces' : 'deletes'} it.`);
  }
  if (conflicts.length > 0) say("To get the group's version of only one such file, move yours away and pull again.");
}

async function pull(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const directory = onlyArgument(positionals, 'the folder to fill');
  const { client, lang, group: name = folderName(directory) } = connect(values, readConfig(directory).lang);
  const folder = existsSync(directory) ? await openFolder(directory) : undefined;
  const group = inRelease(client.group(name, lang), values.release);
  const stored = await storedFiles(client, group);
  const to = new Destination(directory);
  const local: Local = {
    to,
    hashes: hashesOf(folder?.files ?? []),
    placeOf: (path) => to.spellingOf(folder?.placeOf(path) ?? path),
  };
  const baseline = new Baseline(directory, client, group);
  baseline.noteAgreements(local.hashes, stored);
  const tally = { fetched: 0, deleted: 0, skipped: 0 };
  const refuse: Refuse = (message) => {
    tally.skipped++;
    say(message);
  };

  const deletions = values.delete ? deleteSteps(stored, local) : [];
  const fetches = fetchSteps(stored, local, deletions, refuse);
  const unchanged = `${stored.size - fetches.length - tally.skipped} unchanged`;
  const wanted = [...deletions, ...fetches];
  const edited = new Set(values.force ? [] : await locallyEdited(client, group, wanted, baseline));
  explainKept([...edited], baseline, refuse);
  const steps = wanted.filter((step) => !edited.has(step));
  if (values['dry-run']) {
    for (const { place, file, localHash } of steps)
      report(`${!file ? 'delete' : localHash ? 'update' : 'create'} ${place}`);
    report(`Dry run for ${lang}/${group.name}: ${steps.length} to change, ${unchanged}.`);
    return tally.skipped ? 1 : 0;
  }

  // Until a step is done, its difference is the group's change, which a push must not undo.
  for (const { path, localHash } of steps) baseline.set(path, localHash);
  const advance = progress('Fetching', steps.length);
  const take = async ({ path, place, file, localHash }: Step): Promise<void> => {
    const bytes = file && (await client.bytes(file.href));
    const now = to.read(place);
    // Also where two paths differ only in letter case, and this file system takes them for one.
    if (now && hashOf(now) !== localHash) return refuse(`Kept ${place}, which changed during the pull.`);
    if (bytes) to.write(place, bytes);
    else to.remove(place);
    baseline.set(path, bytes && hashOf(bytes));
    tally[bytes ? 'fetched' : 'deleted']++;
  };
  const takeAll = (some: readonly Step[]): Promise<unknown> =>
    mapInParallel(some, async (step) => {
      await take(step).catch((error) => unlessPathError(error, refuse));
      advance();
    });
  await baseline.saveAfter(async () => {
    // A deleted file may stand where a new folder must, or the other way round.
    await takeAll(steps.filter(({ file }) => !file));
    await takeAll(steps.filter(({ file }) => file));
  });
  const { fetched, deleted, skipped } = tally;
  report(
    `Pulled ${lang}/${group.name}: ${fetched} fetched, ${deleted} deleted, ${unchanged}${skipped ? `, ${skipped} skipped` : ''}.`,
  );
  return skipped ? 1 : 0;
}

export function run(args: string[]): Promise<number> {
  return pull(args).catch(withTokenHint);
}
