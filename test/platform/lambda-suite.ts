import { randomUUID } from 'node:crypto';
import { copyFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { bundleLambda, bundleLambdaModules } from '../../scripts/bundle.js';
import { s3Bucket } from '../../src/storage/s3.js';
import { answerFromSample, REVISIONS } from '../assistants/client.js';
import { listen, SECRET, startReceiver } from '../notify/helpers.js';
import { ADMIN_TOKEN, excluding, sampleObjects } from '../support/api.js';
import { createS3Bucket, type S3Server } from '../support/s3-server.js';
import { type Call, functionUrl, httpApi, restApi, SCHEDULED } from './lambda-events.js';

const LAMBDA_LIMIT = 6 * 1024 * 1024;
const ADMIN = { authorization: `Bearer ${ADMIN_TOKEN}` };
const topic = (title: string, body = '') => `<topic id="t"><title>${title}</title><body>${body}</body></topic>`;
const UTF_16 = Buffer.from(`\uFEFF<?xml version="1.0" encoding="UTF-16"?>${topic('Größe')}`, 'utf16le');
const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

const FILES = {
  'topic/a b+c#%.dita': topic('Odd', '<p audience="x">Only x</p><p audience="y">Only y</p><p>Everyone</p>'),
  'topic/wide.dita': UTF_16,
  'filter/x.ditaval': excluding('audience', 'x'),
  'filter/y.ditaval': excluding('audience', 'y'),
  'image/a.png': ALL_BYTES,
};
const ODD_TOPIC = '/v0/en/content/demo/topic/a%20b%2Bc%23%25';

/** Tests the bundle that is deployed, away from any package, on an S3 server. */
export function lambdaSuite(server: S3Server) {
  let folder: string;
  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'dita-edge-lambda-'));
    // Vitest leaves files in a folder of this name to Node, untransformed.
    await bundleLambdaModules(join(folder, 'node_modules'));
  });
  afterAll(() => rm(folder, { recursive: true }));
  afterEach(() => {
    vi.unstubAllEnvs();
    vi.useRealTimers();
  });

  /** A new execution environment, on a new bucket. */
  async function coldStart(settings: Record<string, string> = {}, bundle = join(folder, 'node_modules')) {
    const options = await createS3Bucket(server);
    const bucket = s3Bucket(options);
    for (const [key, content] of Object.entries(FILES)) await bucket.put(`en/demo/${key}`, Buffer.from(content));
    const env = {
      // For every other service, so that no client can reach AWS.
      AWS_ENDPOINT_URL: server.endpoint,
      AWS_ENDPOINT_URL_S3: server.endpoint,
      AWS_REGION: server.region,
      AWS_ACCESS_KEY_ID: server.credentials.accessKeyId,
      AWS_SECRET_ACCESS_KEY: server.credentials.secretAccessKey,
      AWS_PROFILE: undefined,
      AWS_EC2_METADATA_DISABLED: 'true',
      BUCKET: options.bucket,
      ADMIN_TOKEN,
      LOG_LEVEL: 'silent',
      REVISION_CHECK_SECONDS: '0',
      ...settings,
    };
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    const copy = join(bundle, `${randomUUID()}.mjs`);
    await copyFile(join(bundle, 'index.mjs'), copy);
    const { handler } = await import(copy);

    async function send(call: Call, event: (call: Call) => object = functionUrl) {
      const payload = JSON.stringify(await handler(event(call), { getRemainingTimeInMillis: () => 60_000 }));
      expect(Buffer.byteLength(payload)).toBeLessThan(LAMBDA_LIMIT);
      const { statusCode: status, headers, body, isBase64Encoded } = JSON.parse(payload);
      const bytes = Buffer.from(body, isBase64Encoded ? 'base64' : 'utf8');
      return { status, headers, bytes, text: bytes.toString() };
    }
    return { bucket, handler, send };
  }

  it('is also one file, which searches with no other beside it', async () => {
    const bundle = join(folder, 'node_modules', 'alone');
    await bundleLambda(bundle);
    await rm(join(bundle, 'cloudfront.mjs'));
    const { send } = await coldStart({}, bundle);
    expect((await send({ url: '/v0/en/content/demo?q=everyone' })).text).toContain('topic/a b+c');
  });

  describe.each([functionUrl, httpApi, restApi].map((event) => [event.name, event] as const))('%s', (_, event) => {
    it('serves sources and images byte for byte, and resolves with repeated filters', async () => {
      const { send } = await coldStart();
      const get = (url: string, headers?: Record<string, string>) => send({ url, headers }, event);
      expect((await get('/v0/en/content/demo/topic/wide')).bytes).toEqual(UTF_16);
      const image = await get('/v0/en/image/demo/a.png');
      expect(image).toMatchObject({ status: 200, bytes: ALL_BYTES, headers: { 'content-type': 'image/png' } });
      expect(await get('/v0/en/image/demo/a.png', { range: 'bytes=254-' })).toMatchObject({
        status: 206,
        bytes: Buffer.of(254, 255),
      });
      expect(await get('/v0/en/image/demo/a.png', { 'if-none-match': image.headers.etag })).toMatchObject({
        status: 304,
        text: '',
      });
      const { text } = await get(`${ODD_TOPIC}?filter=x&filter=y`);
      expect(text).toContain('Everyone');
      expect(text).not.toContain('Only');
    });

    it.each(REVISIONS)('serves an MCP client of %s', async (revision) => {
      const { send, bucket } = await coldStart({ PUBLIC_URL: 'https://docs.test' });
      await bucket.delete(Object.keys(FILES).map((key) => `en/demo/${key}`));
      for (const [key, bytes] of Object.entries(sampleObjects())) await bucket.put(key, bytes);
      const fetch = async (_url, { method, headers: sent, body }: RequestInit = {}) => {
        const call = { method, url: '/mcp', headers: Object.fromEntries(new Headers(sent)), body: body as string };
        const { status, headers, text } = await send(call, event);
        return new Response(text || null, { status, headers });
      };
      await answerFromSample('https://docs.test/mcp', { revision, fetch });
    });

    it('stores what is put byte for byte', async () => {
      const { send, bucket } = await coldStart();
      const put = (url: string, body: Uint8Array, type: string) =>
        send({ method: 'PUT', url, body, headers: { ...ADMIN, 'content-type': type } }, event);
      const marked = Buffer.from(`\uFEFF${topic('Größe')}\r\n`);
      expect((await put('/v0/en/image/demo/b.png', ALL_BYTES, 'image/png')).status).toBe(201);
      expect((await put('/v0/en/content/demo/topic/b', UTF_16, 'application/octet-stream')).status).toBe(201);
      expect((await put('/v0/en/content/demo/topic/c', marked, 'application/xml')).status).toBe(201);
      expect((await put('/v0/en/content/demo/topic/d', UTF_16, 'application/xml')).status).toBe(400);
      const stored = async (key: string) => Buffer.from((await bucket.get(`en/demo/${key}`))?.bytes ?? []);
      expect(await stored('image/b.png')).toEqual(ALL_BYTES);
      expect(await stored('topic/b.dita')).toEqual(UTF_16);
      expect(await stored('topic/c.dita')).toEqual(marked);
      expect(await bucket.get('en/demo/topic/d.dita')).toBeUndefined();
    });
  });

  it('sends the largest body that fits, redirects for a larger one, and refuses to take one', async () => {
    const { send, bucket } = await coldStart();
    const large = Buffer.alloc(4_500_001, 0xfe);
    await bucket.put('en/demo/image/fits.png', large.subarray(1));
    await bucket.put('en/demo/image/large.png', large);
    expect((await send({ url: '/v0/en/image/demo/fits.png' })).bytes.equals(large.subarray(1))).toBe(true);
    const { status, headers } = await send({ url: '/v0/en/image/demo/large.png' });
    expect([status, headers['cache-control']]).toEqual([307, 'no-store']);
    expect(Buffer.from(await (await fetch(headers.location)).arrayBuffer()).equals(large)).toBe(true);
    expect((await send({ method: 'PUT', url: '/v0/en/image/demo/c.png', body: large, headers: ADMIN })).status).toBe(
      413,
    );
  });

  it("picks up another tool's upload on a scheduled event", async () => {
    const { send, bucket, handler } = await coldStart();
    const list = async () => (await send({ url: '/v0/en/content/demo' })).text;
    await list();
    await bucket.put('en/demo/topic/uploaded.dita', Buffer.from(topic('Uploaded')));
    expect(await list()).not.toContain('topic/uploaded');
    expect(await handler(SCHEDULED, { getRemainingTimeInMillis: () => 60_000 })).toEqual({ done: true });
    expect(await list()).toContain('topic/uploaded');
    await expect(handler({ Records: [] })).rejects.toThrow('not from a function URL');
  });

  it('takes the condition of a write from the header that CloudFront copies it to', async () => {
    const { send } = await coldStart();
    const headers = { ...ADMIN, 'x-dita-edge-if-none-match': '*' };
    expect((await send({ method: 'PUT', url: '/v0/en/image/demo/a.png', body: 'other', headers })).status).toBe(412);
  });

  it('invalidates CloudFront by tag and posts webhooks before it answers, and retries on the schedule', async () => {
    const receiver = await startReceiver();
    const invalidations: string[] = [];
    let isDenied = false;
    const aws = await listen(({ url, headers }, body) => {
      const target = headers['x-amz-target'] ?? '';
      if (target.endsWith('GetSecretValue')) return [200, JSON.stringify({ SecretString: SECRET })];
      if (target.endsWith('GetParameter')) return [200, JSON.stringify({ Parameter: { Value: 'E123' } })];
      if (isDenied) return [403, '<ErrorResponse><Error><Code>AccessDenied</Code></Error></ErrorResponse>'];
      invalidations.push(`${url} ${[...body.matchAll(/<Path>(.*?)<\/Path>/g)].map(([, path]) => path)}`);
      return [201, '<Invalidation><Id>I1</Id></Invalidation>'];
    });
    const { send, handler } = await coldStart({
      AWS_ENDPOINT_URL_CLOUDFRONT: aws,
      AWS_ENDPOINT_URL_SSM: aws,
      AWS_ENDPOINT_URL_SECRETS_MANAGER: aws,
      CLOUDFRONT_ID_PARAMETER: '/dita-edge/test/distribution-id',
      WEBHOOK_URL: receiver.options.webhookUrl,
      WEBHOOK_SECRET_ID: 'hook',
    });
    const path = '/2020-05-31/distribution/E123/invalidation';
    expect((await send({ url: ODD_TOPIC })).headers['cache-control']).toContain('s-maxage=86400');
    expect(invalidations.splice(0)).toEqual([`${path} #group:demo,#lists`]);
    isDenied = true;
    await send({ method: 'PUT', url: '/v0/en/image/demo/b.png', body: 'picture', headers: ADMIN });
    expect(receiver.events().at(-1)).toMatchObject({ action: 'created', path: 'b.png' });
    expect(JSON.parse((await send({ url: '/health' })).text)).toEqual({ status: 'degraded', failing: { purge: 1 } });
    isDenied = false;
    await handler(SCHEDULED);
    expect(invalidations).toEqual([`${path} #files:en:demo`]);
  });

  it('links under a stage that is its base path', async () => {
    const { send } = await coldStart({ BASE_PATH: '/prod/' });
    expect((await send({ url: '/v0' }, restApi)).text).toContain('href="/prod/v0/en"');
  });

  it.each([
    ['BUCKET', ''],
    ['AWS_ENDPOINT_URL_S3', `localhost:${new URL(server.endpoint).port}`],
    ['CACHE_MAX_AGE', 'soon'],
    ['ADMIN_TOKEN_SECRET', 'as well as the token'],
  ])('names %s when it is wrong', async (name, value) => {
    const { send } = await coldStart({ [name]: value });
    const { status, headers, text } = await send({ url: '/health' });
    expect([status, headers['cache-control']]).toEqual([500, 'no-store']);
    expect(JSON.parse(text).detail).toContain(name);
  });

  it('answers 503, not 404, when the bucket is missing', async () => {
    const { send } = await coldStart({ BUCKET: 'missing' });
    expect((await send({ url: '/v0/en/content/demo' })).status).toBe(503);
  });

  it('takes its token from Secrets Manager, follows a change, and keeps the last one while that fails', async () => {
    let secret: string | undefined;
    const secrets = await listen(() =>
      secret ? [200, JSON.stringify({ SecretString: secret })] : [400, '{"__type":"AccessDeniedException"}'],
    );
    const { send } = await coldStart({
      ADMIN_TOKEN: '',
      ADMIN_TOKEN_SECRET: 'admin',
      AWS_ENDPOINT_URL_SECRETS_MANAGER: secrets,
    });
    const statusFor = async (token: string) =>
      (await send({ url: '/v0/en/member', headers: { authorization: `Bearer ${token}` } })).status;
    const sixMinutesOn = () => vi.setSystemTime(Date.now() + 360_000);

    expect(await send({ url: '/v0' })).toMatchObject({
      status: 503,
      text: expect.stringContaining('ADMIN_TOKEN_SECRET'),
    });
    secret = 'first';
    expect(await statusFor('first')).toBe(200);
    secret = 'second';
    sixMinutesOn();
    expect([await statusFor('first'), await statusFor('second')]).toEqual([401, 200]);
    secret = undefined;
    sixMinutesOn();
    expect(await statusFor('second')).toBe(200);
  });
}
