import type { IncomingMessage, ServerResponse } from 'node:http';
import { describe, expect, it } from 'vitest';
import { s3Bucket } from '../../src/storage/s3.js';
import { serveOnLoopback } from '../support/loopback.js';
import { bytesOf } from './suite.js';

/** A bucket on a server that answers as Amazon's documentation says it may, and as no local server will on demand. */
async function scripted(answer: (response: ServerResponse) => void, timeoutMs?: number) {
  const requests: IncomingMessage[] = [];
  const endpoint = await serveOnLoopback((request, response) => {
    requests.push(request);
    request.resume().on('end', () => answer(response));
  });
  const credentials = { accessKeyId: 'test', secretAccessKey: 'test' };
  return { requests, bucket: s3Bucket({ bucket: 'b', endpoint, region: 'us-east-1', credentials, timeoutMs }) };
}

const refusal = (status: number, code: string) => (response: ServerResponse) =>
  response.writeHead(status).end(`<Error><Code>${code}</Code><Message>No.</Message></Error>`);

describe('refusals', () => {
  it.each([
    [403, 'AccessDenied', false],
    [404, 'NoSuchBucket', false],
    [301, 'PermanentRedirect', false],
    [501, 'NotImplemented', false],
    [400, 'RequestTimeout', true],
    [409, 'ConditionalRequestConflict', true],
    [429, 'TooManyRequests', true],
    [500, 'InternalError', true],
    [503, 'SlowDown', true],
  ])('reports %i %s after one attempt, with transient %s', async (status, code, transient) => {
    const { bucket, requests } = await scripted(refusal(status, code));
    const error = { name: 'StorageError', transient, message: expect.stringContaining(code) };
    await expect(bucket.get('a')).rejects.toMatchObject(error);
    await expect(bucket.put('a', bytesOf('x'), { ifMatch: 'abc' })).rejects.toMatchObject(error);
    await expect(bucket.delete(['a'])).rejects.toMatchObject(error);
    await expect(bucket.list({ prefix: '' })).rejects.toMatchObject(error);
    expect(requests).toHaveLength(4);
  });

  it('does not take the 404 of some other server for a missing object', async () => {
    const { bucket } = await scripted((response) => response.writeHead(404).end('Not found'));
    await expect(bucket.get('a')).rejects.toMatchObject({ name: 'StorageError' });
  });

  it('reports the keys that a batch delete left', async () => {
    const { bucket, requests } = await scripted((response) =>
      response.end('<DeleteResult><Error><Key>b</Key><Code>AccessDenied</Code></Error></DeleteResult>'),
    );
    await expect(bucket.delete(['a', 'b'])).rejects.toMatchObject({
      message: 'S3 could not delete b: AccessDenied',
      transient: false,
    });
    expect(requests[0].headers['content-md5']).toMatch(/^.{22}==$/);
  });
});

describe('conditions', () => {
  it('sends them, and takes 412 for one that does not hold', async () => {
    const { bucket, requests } = await scripted(refusal(412, 'PreconditionFailed'));
    expect(await bucket.put('a', bytesOf('x'), { ifMatch: 'abc' })).toBeUndefined();
    expect(await bucket.put('a', bytesOf('x'), { ifAbsent: true })).toBeUndefined();
    expect(requests.map(({ headers }) => headers)).toMatchObject([{ 'if-match': 'abc' }, { 'if-none-match': '*' }]);
  });

  it('takes a deleted object for an If-Match that does not hold', async () => {
    const { bucket } = await scripted(refusal(404, 'NoSuchKey'));
    expect(await bucket.put('a', bytesOf('x'), { ifMatch: 'abc' })).toBeUndefined();
  });
});

describe('answers', () => {
  const listing = (xml: string) => (response: ServerResponse) =>
    response.end(`<ListBucketResult>${xml}</ListBucketResult>`);

  it('decodes a listing as Amazon encodes it', async () => {
    const { bucket } = await scripted(
      listing(`<EncodingType>url</EncodingType><CommonPrefixes><Prefix>x+y/</Prefix></CommonPrefixes>
        <Contents><Key>a+b%2Bc%25%C3%A9</Key><ETag>"1"</ETag><Size>1</Size></Contents><IsTruncated>false</IsTruncated>`),
    );
    expect(await bucket.list({ prefix: '' })).toMatchObject({ objects: [{ key: 'a b+c%é' }], folders: ['x y/'] });
  });

  it('does not take a listing that breaks off for a whole one', async () => {
    const { bucket } = await scripted(listing('<IsTruncated>true</IsTruncated>'));
    await expect(bucket.list({ prefix: '' })).rejects.toThrow('cut short');
  });

  it('does not take an empty answer for an empty bucket', async () => {
    const { bucket } = await scripted((response) => response.end());
    await expect(bucket.list({ prefix: '' })).rejects.toMatchObject({ name: 'StorageError' });
  });

  it('cuts a range itself when the server sends the whole', async () => {
    const { bucket } = await scripted((response) => response.setHeader('etag', '"1"').end('abcdef'));
    expect(await bucket.get('a', { offset: 1, length: 2 })).toMatchObject({ size: 6, bytes: bytesOf('bc') });
  });
});

describe('connections', () => {
  const half = (response: ServerResponse, then?: () => void) =>
    response.writeHead(200, { etag: '"1"', 'content-length': 10 }).write('12345', then);

  it.each([
    ['drops before it answers', (response: ServerResponse) => response.destroy()],
    ['drops in the body', (response: ServerResponse) => half(response, () => response.destroy())],
  ])('reports a temporary error when the server %s', async (_, answer) => {
    const { bucket } = await scripted(answer);
    await expect(bucket.get('a')).rejects.toMatchObject({ name: 'StorageError', transient: true });
  });

  it.each([
    ['never answers', () => {}],
    ['stalls in the body', (response: ServerResponse) => half(response)],
  ])('gives up on a server that %s', async (_, answer) => {
    const { bucket } = await scripted(answer, 300);
    await expect(bucket.get('a')).rejects.toMatchObject({
      message: 'S3 could not read a: no answer within 300 ms',
      transient: true,
    });
  });
});
