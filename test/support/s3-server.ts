import { randomUUID } from 'node:crypto';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { buildApp } from 'fauxqs';

// Else each client repeats on Node 20 that later versions of the SDK will need a newer Node.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

export interface S3Server {
  endpoint: string;
  region: string;
  credentials: { accessKeyId: string; secretAccessKey: string };
  stop(): Promise<void>;
}

/**
 * Starts fauxqs on loopback. It speaks S3's protocol, but checks no signature, ignores the conditions of a PUT, sorts
 * keys by locale and does not encode them in listings. The checks on Ceph cover those.
 */
export async function startS3Server(): Promise<S3Server> {
  const app = buildApp({ logger: false });
  const endpoint = await app.listen({ port: 0, host: '127.0.0.1' });
  const credentials = { accessKeyId: 'test', secretAccessKey: 'test' };
  return { endpoint, region: 'us-east-1', credentials, stop: () => app.close() };
}

/** The Ceph server that `../shared/tools/s3-server.sh` runs around this process. */
export function cephServer(): S3Server {
  const { AWS_ENDPOINT_URL_S3: endpoint = '', AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY } = process.env;
  if (!/^http:\/\/127\.0\.0\.1:\d+$/.test(endpoint) || !AWS_ACCESS_KEY_ID || !AWS_SECRET_ACCESS_KEY) {
    throw new Error('This check needs Ceph on loopback: run it through ../shared/tools/s3-server.sh.');
  }
  const credentials = { accessKeyId: AWS_ACCESS_KEY_ID, secretAccessKey: AWS_SECRET_ACCESS_KEY };
  return { endpoint, region: 'us-east-1', credentials, stop: async () => {} };
}

/** Makes an empty bucket, and gives the options with which `s3Bucket` opens it. */
export async function createS3Bucket({ endpoint, region, credentials }: S3Server) {
  const bucket = `test-${randomUUID()}`;
  const client = new S3Client({ endpoint, region, credentials, forcePathStyle: true });
  await client.send(new CreateBucketCommand({ Bucket: bucket }));
  client.destroy();
  return { bucket, endpoint, region, credentials };
}
