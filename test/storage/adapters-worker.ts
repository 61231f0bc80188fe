import type { KVNamespace, R2Bucket } from '@cloudflare/workers-types';
import { kvCache } from '../../src/storage/kv.js';
import { r2Bucket } from '../../src/storage/r2.js';

/** Runs one call of an adapter inside workerd. In JSON, bytes are `{ $bytes: number[] }`. */
export default {
  async fetch(request: Request, env: { BUCKET: R2Bucket; CACHE: KVNamespace }) {
    const { adapter, method, args } = JSON.parse(await request.text(), (_, value) =>
      value?.$bytes ? Uint8Array.from(value.$bytes) : value,
    );
    const target = adapter === 'r2' ? r2Bucket(env.BUCKET) : kvCache(env.CACHE);
    const outcome = await Reflect.get(
      target,
      method,
    )(...args).then(
      (result: unknown) => ({ result }),
      (error: Error) => ({ error: { ...error, message: error.message } }),
    );
    return new Response(
      JSON.stringify(outcome, (_, value) => (value instanceof Uint8Array ? { $bytes: [...value] } : value)),
    );
  },
};
