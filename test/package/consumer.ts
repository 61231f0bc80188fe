// A team's own app, which is compiled and run against the installed package.
import { type Bucket, createApp, memoryBucket, StorageError } from 'dita-edge';
import { ApiError, createClient } from 'dita-edge/client';
import { folderBucket } from 'dita-edge/folder';
import { s3Bucket } from 'dita-edge/s3';
import { Hono } from 'hono';

const PREFIX = 'en/cms/';
const articles = new Map([[`${PREFIX}topic/hello.dita`, '<topic id="hello"><title>From the CMS</title></topic>']]);
const own = memoryBucket();

function objectOf(key: string) {
  const text = articles.get(key);
  if (text === undefined) return undefined;
  const bytes = new TextEncoder().encode(text);
  return { key, bytes, size: bytes.length, etag: 'revision-1', modified: 0 };
}

const cms: Bucket = {
  ...own,
  async get(key, range) {
    const object = objectOf(key);
    if (!object) return own.get(key, range);
    return { ...object, bytes: object.bytes.subarray(range?.offset, range && range.offset + range.length) };
  },
  async list(options) {
    if (options.prefix !== PREFIX) return own.list(options);
    const keys = [...articles.keys()].filter((key) => key > (options.after ?? ''));
    return { objects: keys.flatMap((key) => objectOf(key) ?? []), folders: [] };
  },
};

const app = new Hono()
  .get('/', (context) => context.text('Our site'))
  .route('/docs', createApp({ bucket: cms, basePath: '/docs', logLevel: 'silent' }));
const client = createClient({ url: 'http://site.test/docs', fetch: async (url, init) => app.request(url, init) });
const topic = await client.group('cms').retrieve('topic/hello', { body: 'html' });

console.log(
  JSON.stringify({
    home: await (await app.request('/')).text(),
    title: topic.title,
    self: topic._links.self?.href,
    missing: await client
      .group('cms')
      .retrieve('topic/none')
      .catch((error) => error instanceof ApiError && error.code),
    isStorageError: await folderBucket('no-such-folder')
      .get('key')
      .catch((error) => error instanceof StorageError),
    s3: typeof s3Bucket,
  }),
);
