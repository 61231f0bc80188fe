import { it } from 'vitest';
import { s3Bucket } from '../../src/storage/s3.js';
import { type Api, startApi } from '../support/api.js';
import { cephServer, createS3Bucket } from '../support/s3-server.js';
import { CONCURRENT_WRITES } from './concurrent.js';

const options = await createS3Bucket(cephServer());
const apis = Array.from({ length: 16 }, () => startApi({ bucket: s3Bucket(options) }));

it.each(Object.entries(CONCURRENT_WRITES))('on Ceph with 16 instances, %s', (_, scenario) =>
  scenario(async (client, method, path, { body, headers } = {}) => {
    const response = await (apis[client % apis.length] as Api).write(method, path, body, headers);
    return { status: response.status, text: await response.text() };
  }),
);
