import {
  type FileRecord,
  filesLoadedBy,
  filesOfLook,
  filesOfStylesheet,
  Group,
  isDocumentKind,
  isLoadable,
  type LookFiles,
  objectKeyOf,
  projectOf,
  readSource,
  readSourceRange,
  type StyleReference,
  spellingOfKey,
} from '../catalog/index.js';
import type { ByteRange } from '../storage/index.js';

/** In a limited view, a request for any image looks through the stylesheets, and must not fail for their size. */
const MOST_STYLESHEET_BYTES = 5_000_000;
const BYTES_PER_REFERENCE = 160;

export interface StoredFile extends Pick<FileRecord, 'size' | 'hash' | 'kind'> {
  /** Its path in the Unicode form that the bucket holds. */
  spelling: string;
  /** In the bucket. */
  key: string;
  read(range?: ByteRange): Promise<Uint8Array>;
}

export function storedFile({ context, id, catalog }: Group, path: string): StoredFile | undefined {
  const record = catalog.record(path);
  if (!record) return undefined;
  return {
    size: record.size,
    hash: record.hash,
    kind: record.kind,
    spelling: spellingOfKey(record.key),
    key: objectKeyOf(context, id, record),
    read: (range) => (range ? readSourceRange(context, id, record, range) : readSource(context, id, record)),
  };
}

/** A look applies at once, so it may need a file that is newer than the release. */
async function releasedOrNewer(group: Group, path: string): Promise<StoredFile | undefined> {
  const file = storedFile(group, path);
  if (file || !group.release) return file;
  return storedFile(await Group.open({ ...group.context, releaseId: undefined }, group.id, false), path);
}

async function loadedByStylesheet(group: Group, path: string): Promise<readonly StyleReference[]> {
  const file = await releasedOrNewer(group, path);
  if (!file || file.size > MOST_STYLESHEET_BYTES) return [];
  const [project, key] = [projectOf(group), `stylesheet:${file.hash}:${path}`];
  const known = project.recall(key) as StyleReference[] | undefined;
  if (known) return known;
  const references = filesOfStylesheet(path, await file.read());
  project.remember(key, references, references.length * BYTES_PER_REFERENCE);
  return references;
}

export function lookFilesOf(group: Group): Promise<LookFiles> {
  return filesLoadedBy(group.settings.look, (stylesheet) => loadedByStylesheet(group, stylesheet));
}

/** The file, if the group's look names it or its stylesheet loads it. Whoever sees a page may have those. */
export async function fileOfLook(group: Group, path: string): Promise<StoredFile | undefined> {
  const isOfLook =
    filesOfLook(group.settings.look).includes(path) || (isLoadable(path) && (await lookFilesOf(group)).has(path));
  const file = isOfLook ? await releasedOrNewer(group, path) : undefined;
  return isDocumentKind(file?.kind) ? undefined : file;
}
