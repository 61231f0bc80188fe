import { expect, it } from 'vitest';
import { s3Bucket } from '../../src/storage/s3.js';
import { cephServer, createS3Bucket } from '../support/s3-server.js';
import { s3Suite } from './s3-suite.js';
import { bytesOf } from './suite.js';

const server = cephServer();

s3Suite(server);

it('fails, and does not seem empty, with the wrong secret', async () => {
  const credentials = { ...server.credentials, secretAccessKey: 'mistyped' };
  const bucket = s3Bucket({ ...(await createS3Bucket(server)), credentials });
  await expect(bucket.get('a')).rejects.toMatchObject({ name: 'StorageError', transient: false });
});

it('sends the asked type from a signed URL', async () => {
  const bucket = s3Bucket(await createS3Bucket(server));
  await bucket.put('a', bytesOf('x'), { contentType: 'text/html' });
  const response = await fetch(`${await bucket.signedUrl?.('a', 'image/png')}`);
  expect(response.headers.get('content-type')).toBe('image/png');
});
