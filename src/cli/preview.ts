import { setImmediate as nextTurn } from 'node:timers/promises';
import { Group, type GroupId, sourcePrefix } from '../catalog/index.js';
import { createApp } from '../http/index.js';
import { type AppOptions, createContext, createService } from '../service/index.js';
import { projectFoldersBucket } from '../storage/project-folders.js';
import { Announcer } from './preview/announcer.js';
import { PreviewedProject } from './preview/project.js';
import { readerReply, readerTargetOf, type Site } from './preview/reader.js';
import { type Changes, WatchedFolder } from './preview/watched-folder.js';
import { say } from './terminal.js';

/** Every edit adds to the log and the caches. Past this, all of it is dropped, and made again from the folders. */
const MOST_HELD_BYTES = 200_000_000;
/** One save is several events, and the file may be empty or absent between them. */
const SAVE_MS = 10;
const RETRY_MS = 500;

export interface PreviewOptions {
  /** In place of each project file's. */
  lang?: string;
  /** Compares the folders once a second, for a drive that reports no changes. */
  poll?: boolean;
  settings?: Partial<AppOptions>;
  mostHeldBytes?: number;
}

export interface Preview {
  /** Reads every project, so that the first request need not. Gives their groups. */
  index(): Promise<GroupId[]>;
  fetch(request: Request): Promise<Response>;
  close(): void;
}

function refuseWrite(): Response {
  const detail = 'A preview only reads. Edit the files in their folder, and the change shows at once.';
  const problem = { type: 'about:blank', title: 'Method Not Allowed', status: 405, code: 'method-not-allowed', detail };
  const headers = {
    Allow: 'GET, HEAD, OPTIONS',
    'Content-Type': 'application/problem+json',
    'Cache-Control': 'no-store',
  };
  return new Response(JSON.stringify(problem), { status: 405, headers });
}

function prefixesOf(projects: readonly PreviewedProject[]): string {
  return JSON.stringify(projects.map(({ id }) => sourcePrefix(id)));
}

/** An app over an empty catalog, and a way to open its groups for updating. */
function startApp(projects: readonly PreviewedProject[], settings: Partial<AppOptions> = {}) {
  const options = {
    defaultLang: projects[0]?.id.lang,
    logLevel: 'error' as const,
    memoryCacheMegabytes: 400,
    storageCallLimit: Infinity,
    ...settings,
    bucket: projectFoldersBucket(new Map(projects.map((each) => [sourcePrefix(each.id), () => each.locations()]))),
    revisionCheckSeconds: 0,
    cacheMaxAge: 0,
    cacheStaleWhileRevalidate: 0,
    cacheErrorMaxAge: 0,
  };
  // The updates go through the log, as another isolate's writes do. They need few documents at a time.
  const updater = createService({ ...options, memoryCacheMegabytes: 100 });
  const defer = (work: Promise<unknown>): void => void work.catch(() => undefined);
  return {
    prefixes: prefixesOf(projects),
    basePath: updater.config.basePath,
    bucket: options.bucket,
    app: createApp(options),
    open: (id: GroupId) => Group.open(createContext(updater, defer), id, true),
  };
}

/** The app over authors' folders, given by the names of their groups. It follows the folders until it is closed. */
export function createPreview(groups: ReadonlyMap<string, string>, options: PreviewOptions = {}): Preview {
  const { lang, poll, settings, mostHeldBytes = MOST_HELD_BYTES } = options;
  const announcer = new Announcer();
  const projects = [...groups].map(
    ([name, directory]) => new PreviewedProject(name, directory, new WatchedFolder(directory, updateSoon, poll), lang),
  );
  let current = startApp(projects, settings);
  let updated: Promise<void> = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  let failures = 0;
  let isClosed = false;

  async function takeChanges(): Promise<void> {
    const changed = new Map<PreviewedProject, Changes>();
    for (const project of projects.filter(({ folder }) => folder.hasChanges)) {
      changed.set(project, await project.folder.takeChanges());
      project.rereadConfig();
    }
    if (current.prefixes !== prefixesOf(projects) || current.bucket.heldBytes() > mostHeldBytes) {
      current = startApp(projects, settings);
      for (const project of projects) changed.set(project, 'all');
    }
    for (const [project, changes] of changed) await project.update(await current.open(project.id), changes);
    if (changed.size > 0) announcer.announce(projects.map(({ version }) => version));
    failures = 0;
  }

  /** A folder may be gone for a moment, as during a checkout, so only a second failure is worth a word. */
  function retry(error: Error): void {
    if (isClosed) return;
    if (++failures === 2) say(`The preview is out of date until the project can be read again. ${error.message}`);
    for (const { folder } of projects) folder.forget();
    updateSoon(RETRY_MS);
  }

  /** Updates take turns. */
  function update(): Promise<void> {
    const next = updated.then(takeChanges);
    updated = next.catch(retry);
    return next;
  }

  function updateSoon(milliseconds = SAVE_MS): void {
    if (isClosed) return;
    timer ??= setTimeout(() => {
      timer = undefined;
      void update();
    }, milliseconds).unref();
  }

  return {
    async index() {
      await update();
      return projects.map(({ id }) => id);
    },

    async fetch(request) {
      const path = new URL(request.url).pathname;
      const { basePath } = current;
      if (path !== `${basePath}/mcp` && !['GET', 'HEAD', 'OPTIONS'].includes(request.method)) return refuseWrite();
      // A whole turn of the event loop brings the news of any save that came before this request.
      await nextTurn();
      await nextTurn();
      void update();
      await updated;
      const changes = `${basePath}/_preview/changes`;
      if (path === changes && request.method === 'GET') return announcer.listen();
      const { app } = current;
      const site: Site = { basePath, projects, changes, version: announcer.version, fetch: (each) => app.fetch(each) };
      const target = request.method === 'GET' ? readerTargetOf(site, request.url) : undefined;
      return target ? readerReply(site, request, target) : app.fetch(request);
    },

    close() {
      isClosed = true;
      clearTimeout(timer);
      announcer.close();
      for (const { folder } of projects) folder.close();
    },
  };
}
