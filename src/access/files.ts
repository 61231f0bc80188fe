import {
  type FileRecord,
  filesLoadedBy,
  filesOfLook,
  filesOfStylesheet,
  Group,
  isDocumentKind,
  isLoadable,
  objectKeyOf,
  projectOf,
  readSource,
  readSourceRange,
  spellingOfKey,
} from '../catalog/index.js';
import type { ByteRange } from '../storage/index.js';

/** In a limited view, a request for any image looks through the stylesheets, and must not fail for their size. */
const MOST_STYLESHEET_BYTES = 5_000_000;
const BYTES_PER_PATH = 100;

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

async function loadedByStylesheet(group: Group, path: string): Promise<readonly string[]> {
  const file = await releasedOrNewer(group, path);
  if (!file || file.size > MOST_STYLESHEET_BYTES) return [];
  const [project, key] = [projectOf(group), `stylesheet:${file.hash}:${path}`];
  const known = project.recall(key) as string[] | undefined;
  if (known) return known;
  const paths = filesOfStylesheet(path, await file.read());
  project.remember(key, paths, paths.length * BYTES_PER_PATH);
  return paths;
}

/** The file, if the group's look names it or its stylesheet loads it. Whoever sees a page may have those. */
export async function fileOfLook(group: Group, path: string): Promise<StoredFile | undefined> {
  const { look } = group.settings;
  const isOfLook =
    filesOfLook(look).includes(path) ||
    (isLoadable(path) && (await filesLoadedBy(look, (stylesheet) => loadedByStylesheet(group, stylesheet))).has(path));
  const file = isOfLook ? await releasedOrNewer(group, path) : undefined;
  return isDocumentKind(file?.kind) ? undefined : file;
}
