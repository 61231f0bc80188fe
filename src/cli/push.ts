import { kindByExtension } from '../catalog/index.js';
import { ApiError, type Client, type FileItem, type Group } from '../client/index.js';
import { checkReleaseFlag, onlyArgument, readArguments, UsageError } from './command.js';
import { checkLook } from './config/check-look.js';
import { type ProjectConfig, readConfig, type Visibility, visibilityOf } from './config/read.js';
import { folderName, hashesOf, openFolder } from './folder.js';
import { listed } from './names.js';
import {
  connect,
  environmentToken,
  type GroupSettings,
  REMOTE_OPTIONS,
  readerUrl,
  settingsOf,
  storedFiles,
  withTokenHint,
} from './remote.js';
import { counted, report, say } from './terminal.js';
import { Baseline } from './transfer/baseline.js';
import { type Difference, describeConflict, differencesOf } from './transfer/compare.js';
import { goLive, makeRelease } from './transfer/publish.js';
import {
  applySettings,
  describeSettings,
  planSettings,
  type SettingsPlan,
  settingsOfConfig,
} from './transfer/settings.js';
import { stagesOf } from './transfer/stages.js';
import { Survey } from './transfer/survey.js';
import { type Stage, type Tally, upload } from './transfer/upload.js';

export const HELP = `Usage: dita-edge push DIR --url URL [--group NAME] [--lang TAG] [--delete] [--force] [--dry-run]
                      [--visibility NAME] [--release NAME [--live]]

Sends the files of a DITA project that have changed since DIR was last pushed or pulled, and leaves other people's
changes alone. The first time, it sends all that differs from the group. Run it again to finish an interrupted push.
Hidden files such as .git, node_modules and editors' backups are left out.
The group gets the settings that DIR's dita-edge.json states. Unless that or --visibility says otherwise, a new group
is public. A group is closed before any file is sent, and one that has files is opened only after the last.

  --url URL      the API, or the address of a group in it
  --group NAME   the group (default: the name of DIR)
  --lang TAG     its language (default: that of dita-edge.json, or en)
  --visibility NAME
                 public, private or published (default: that of dita-edge.json, or else no change);
                 with private, that file's views are not set
  --delete       also delete from the group what was deleted from DIR; the first time, all that DIR lacks
  --release NAME then make a release of exactly DIR's files, whatever else the group holds
  --live         and make it live, unless its published map has errors that the live release lacks
  --force        where a file has changed both in DIR and in the group, replace the group's;
                 in a push without such a conflict, go live despite new errors
  --dry-run      list what would change, and change nothing

The token comes from DITA_EDGE_TOKEN, or else ADMIN_TOKEN.
Exits with 1 if a file is refused, as a malformed one is. A faulty map or filter, or a conflict, stops the whole push.

Example: DITA_EDGE_TOKEN=... dita-edge push ./manual --url https://docs.example.com`;

const OPTIONS = {
  ...REMOTE_OPTIONS,
  visibility: { type: 'string' },
  delete: { type: 'boolean' },
  release: { type: 'string' },
  live: { type: 'boolean' },
  force: { type: 'boolean' },
  'dry-run': { type: 'boolean' },
} as const;

const PAST_A_CONFLICT = `To take the group's version, move your file away and pull. Then redo your edit in it, and push.
To keep your version, push with --force. The group's stays in its history.`;

/** Whoever asks for a private group, as for a pull request's preview, must not open it to the file's roles. */
function withVisibility(config: ProjectConfig, flag: Visibility | undefined): ProjectConfig {
  return { ...config, visibility: flag ?? config.visibility, views: flag === 'private' ? undefined : config.views };
}

function filesOrNone(client: Client, group: Group): Promise<Map<string, FileItem>> {
  return storedFiles(client, group).catch((error) => {
    if (error instanceof ApiError && error.code === 'not-found') return new Map();
    throw error;
  });
}

/** Chooses the differences that are this folder's to send, and says what it leaves. */
function ownChanges(differences: readonly Difference[], deletes: boolean, baseline: Baseline): Difference[] {
  const own = differences.filter(({ changedIn }) => changedIn !== 'group');
  const theirs = differences.length - own.length;
  if (theirs > 0) say(`Others have changed, added or deleted ${counted(theirs, 'file')}. Pull to get their changes.`);
  const missing = own.filter(({ local }) => !local).length;
  if (missing === 0 || deletes) return own;
  const mend = baseline.isKnown
    ? 'Add --delete to remove such files.'
    : 'To remove such files, pull, delete them here, and push with --delete.';
  say(`The group has ${counted(missing, 'file')} that the folder lacks. ${mend}`);
  return own.filter(({ local }) => local);
}

/** Names each conflict, and tells whether the push goes on. */
function mayOverride(conflicts: readonly Difference[], force: boolean): boolean {
  if (!conflicts.length) return true;
  for (const conflict of conflicts) say(`Conflict: ${describeConflict(conflict)}`);
  if (force) say("--force keeps this folder's version. The group's stays in its history.");
  else say(`Nothing was sent. ${PAST_A_CONFLICT}`);
  return force;
}

/** Says why the push cannot start, if it cannot. */
function isBlocked(survey: Survey, changes: readonly Difference[], stages: readonly Stage[]): boolean {
  for (const lines of survey.faults.values()) for (const line of lines) say(line);
  const vital = stages.flatMap(({ changes }) => changes.filter(({ isVital }) => isVital));
  const needed = new Set(vital.map(({ path }) => path.normalize()));
  const blockers = [...survey.faults.keys()].filter((path) => survey.governs(path) || needed.has(path));
  for (const { path, local } of changes) {
    const map = !local && kindByExtension(path) === 'filter' && survey.mapUsing(path);
    if (!map) continue;
    say(`"${path}" cannot be deleted while "${map}" uses it.`);
    blockers.push(path);
  }
  if (blockers.length > 0) say(`Nothing was sent, since other files depend on ${listed(blockers)}.`);
  return blockers.length > 0;
}

/** Lists what a dry run would do, and gives the counts. */
function listPlan(changes: readonly Difference[], { before, after }: SettingsPlan): string {
  if (describeSettings(before)) report(`set ${describeSettings(before)}`);
  for (const { path, local, stored } of changes) report(`${!local ? 'delete' : stored ? 'update' : 'create'} ${path}`);
  if (describeSettings(after)) report(`set ${describeSettings(after)}`);
  const sending = changes.filter(({ local }) => local).length;
  return `${sending} to send, ${changes.length - sending} to delete`;
}

/** Tells whether every file has arrived. */
function reportTally(
  group: Group,
  { sent, deleted, refused, conflicts, isStopped }: Tally,
  unchanged: number,
): boolean {
  for (const path of conflicts) say(`Conflict: ${path} was changed in the group during this push.`);
  if (isStopped) say(`The push stopped there. ${conflicts.length ? PAST_A_CONFLICT : ''}`.trim());
  const counts = `${sent} sent, ${deleted} deleted, ${unchanged} unchanged${refused ? `, ${refused} refused` : ''}`;
  report(`Pushed to ${group.lang}/${group.name}: ${counts}.`);
  return !refused && !isStopped;
}

function fail(waiting: GroupSettings, until: string): number {
  if (describeSettings(waiting)) say(`Not set until ${until}: ${describeSettings(waiting)}.`);
  return 1;
}

async function push(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const directory = onlyArgument(positionals, "the project's folder");
  const config = withVisibility(readConfig(directory), visibilityOf(values.visibility));
  const { client, lang, group: name = folderName(directory) } = connect(values, config.lang);
  const { release, live: goesLive = false, force = false } = values;
  if (goesLive && release === undefined) throw new UsageError('--live needs --release NAME.');
  if (release !== undefined) checkReleaseFlag(release);
  const folder = await openFolder(directory);
  if (!folder.files.length) throw new UsageError(`${directory} holds no files, so there is nothing to push.`);
  if (!values['dry-run'] && !environmentToken()) throw new UsageError('Put a token that may write in DITA_EDGE_TOKEN.');

  const group = client.group(name, lang);
  const stored = await filesOrNone(client, group);
  const hashes = hashesOf(folder.files);
  const baseline = new Baseline(directory, client, group);
  // The group was deleted, or the server is a new one at the same address.
  if (stored.size === 0) baseline.forget();
  baseline.noteAgreements(hashes, stored);
  const changes = ownChanges(differencesOf(folder, hashes, stored, baseline), Boolean(values.delete), baseline);
  const conflicts = changes.filter(({ changedIn }) => changedIn === 'both');
  if (!mayOverride(conflicts, force)) return 1;

  const toSend = changes.flatMap(({ local }) => local ?? []);
  const survey = await Survey.of(folder.files, toSend);
  let stages = await stagesOf({ client, group, survey }, changes);
  if (isBlocked(survey, changes, stages)) return 1;
  const current = stored.size > 0 ? await settingsOf(client, group) : undefined;
  const wanted = settingsOfConfig(survey.project, config, current);
  for (const { file, line, message } of await checkLook(survey.project, config)) say(`${file}:${line}: ${message}`);
  const settings = planSettings(wanted, current, { sendsFiles: changes.length > 0, goesLive });
  const isSound = ({ path }: { path: string }): boolean => !survey.faults.has(path.normalize());
  const unchanged = folder.files.length - toSend.length;
  if (values['dry-run']) {
    const counts = listPlan(changes.filter(isSound), settings);
    if (release !== undefined) report(`release ${release}${goesLive ? ', and make it live' : ''}`);
    report(`Dry run for ${lang}/${name}: ${counts}, ${unchanged} unchanged.`);
    return survey.faults.size > 0 ? 1 : 0;
  }

  // The order depends on what the group publishes.
  if ((await applySettings(group, settings.before)) && current)
    stages = await stagesOf({ client, group, survey }, changes);
  // A first push takes the group as it finds it. What it does not get to send is then still this folder's change.
  if (!baseline.isKnown) for (const { path, stored } of changes) baseline.set(path, stored?.hash);
  for (const stage of stages) stage.changes = stage.changes.filter(isSound);
  const tally = await baseline.saveAfter(() => upload(group, stages, baseline, survey.faults.size));
  const isWhole = reportTally(group, tally, unchanged);
  const offerReader = (shown: Group): void => {
    const isPrivate = (wanted.visibility ?? current?.visibility) === 'private';
    say(`Read it${isPrivate ? ', with a token,' : ''} at ${readerUrl(client, shown)}`);
  };
  if (tally.sent > 0 && release === undefined) {
    if (current?.live) say(`Readers still see the release ${current.live}.`);
    else offerReader(group);
  }
  if (!isWhole && release !== undefined) say('No release was made, since the group lacks some of the folder.');
  if (!isWhole) return fail(settings.after, 'every file has arrived');

  if (!goesLive) await applySettings(group, settings.after);
  if (release === undefined) return 0;
  await makeRelease(group, release, hashes);
  offerReader(group.at(release));
  // Whoever forces a push past a conflict has not seen its errors yet.
  const allowsErrors = force && conflicts.length === 0;
  if (!goesLive || (await goLive(client, group, { release, settings: settings.after, allowsErrors }))) return 0;
  return fail(settings.after, 'a push goes live');
}

export function run(args: string[]): Promise<number> {
  return push(args).catch(withTokenHint);
}
