// What a group holds: its write log, the summary of each file, its settings and history, and the `Project` that the
// processor reads. Every change to a group goes through this layer.

export { projectOf } from './commit.js';
export { changeSettings, startingSettings } from './configure.js';
export { type Context, createMemory, type Memory } from './context.js';
export { type Deletion, deleteFile, deleteFiles, deleteWholeGroup } from './deletion.js';
export {
  CACHE_PREFIX,
  CACHE_SECONDS,
  cacheInBucket,
  derive,
  prefetchDerived,
  sharedKey,
  unpackValue,
} from './derived.js';
export { groupsWithFiles, listGroups } from './directory.js';
export { editMap } from './edit.js';
export { cursorAtEnd, type Event, type EventPage, readEvents } from './events.js';
export { BehindTheLog, FULL_CHECK_MS, Group, type OpenRelease, type ReleaseReader, trustedState } from './group.js';
export type { Version } from './history.js';
export { type FileStates, type Inputs, inputsHold, withInputs } from './inputs.js';
export { areVarieties, nearestLanguage, sameLanguage } from './languages.js';
export {
  canonicalLanguage,
  checkGroupName,
  checkPath,
  DOCUMENT_KINDS,
  EXTENSION_OF,
  extensionOf,
  type GroupId,
  isDocumentKind,
  isGrammar,
  isGroupName,
  isLanguageTag,
  isSafePath,
  isSourceKey,
  kindByExtension,
  localKey,
  mayBeDocument,
  pathOfKey,
  SERVICE_PREFIX,
  servicePrefix,
  sourceKey,
  sourcePrefix,
  spellingOfKey,
  withoutExtension,
} from './layout.js';
export { type LogEnd, stillEndsAt } from './log.js';
export { filesOfLook, type Look, parseLook } from './look.js';
export { type DocumentNames, listedName, topicName } from './names.js';
export { type Addressed, openAddressed, openGroup } from './open.js';
export { CatalogProject } from './project.js';
export type { FileRecord } from './record.js';
export { makeReady, refresh, repair } from './refresh.js';
export { deleteRelease } from './releases/delete.js';
export { freeze } from './releases/freeze.js';
export {
  checkReleaseName,
  findRelease,
  missingRelease,
  type Release,
  type ReleaseName,
  readReleaseList,
  releaseListAt,
  releasesOf,
} from './releases/list.js';
export { openRelease, releaseCatalog } from './releases/open.js';
export { sweepReleases } from './releases/sweep.js';
export { parseRoleViews, type RoleView } from './role-views.js';
export {
  groupOfSettings,
  listSettingsFiles,
  patchSettings,
  SETTING_NAMES,
  type Settings,
  settingsTag,
  shownSettings,
  VISIBILITIES,
} from './settings.js';
export { shadowedFiles } from './shadowed.js';
export { shortNameOf } from './short-names.js';
export {
  heldSource,
  MAX_FILE_BYTES,
  OutdatedRecord,
  objectKeyOf,
  readSource,
  readSourceRange,
  rememberSource,
} from './sources.js';
export {
  filesLoadedBy,
  filesOfStylesheet,
  isLoadable,
  type LookFiles,
  missingFilesOfLook,
  type StyleReference,
} from './stylesheets.js';
export { sweepCache, sweepGroup } from './sweep.js';
export { type FileHistory, Versions } from './versions.js';
export { applyWrites, prepare, type Upload, type Write, type WriteOutcome } from './write.js';
