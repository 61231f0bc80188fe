import { expect, it } from 'vitest';
import { s3Bucket } from '../../src/storage/s3.js';
import { createS3Bucket, type S3Server } from '../support/s3-server.js';
import { bucketSuite, bytesOf } from './suite.js';

export function s3Suite(server: S3Server, lacks?: Parameters<typeof bucketSuite>[1]) {
  bucketSuite(async () => s3Bucket(await createS3Bucket(server)), lacks);

  it('signs a URL that gives the object to anyone', async () => {
    const bucket = s3Bucket(await createS3Bucket(server));
    await bucket.put('a b+c%.png', bytesOf('picture'));
    const response = await fetch(`${await bucket.signedUrl?.('a b+c%.png', 'image/png')}`);
    expect(await response.text()).toBe('picture');
  });

  it('fails, and does not seem empty, when the bucket is missing', async () => {
    const bucket = s3Bucket({ ...server, bucket: 'missing' });
    const error = { name: 'StorageError', transient: false, message: expect.stringContaining('NoSuchBucket') };
    await expect(bucket.get('a')).rejects.toMatchObject(error);
    await expect(bucket.list({ prefix: '' })).rejects.toMatchObject(error);
    await expect(bucket.put('a', bytesOf('x'), { ifMatch: 'abc' })).rejects.toMatchObject(error);
  });
}
