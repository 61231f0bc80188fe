import { afterAll, it } from 'vitest';
import { startWorker } from '../support/worker.js';
import { CONCURRENT_WRITES } from './concurrent.js';

const worker = await startWorker();
afterAll(() => worker.stop());

it.each(Object.entries(CONCURRENT_WRITES))('on R2 in workerd, %s', (_, scenario) =>
  scenario(async (_client, method, path, { body, headers } = {}) => {
    const response = await worker.fetch(path, { method, body, headers: { ...worker.admin, ...headers } });
    return { status: response.status, text: await response.text() };
  }),
);
