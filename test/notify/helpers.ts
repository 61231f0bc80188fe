import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { vi } from 'vitest';
import { serveOnLoopback } from '../support/loopback.js';

export const SECRET = `whsec_${Buffer.from('a key of more than twenty-four bytes').toString('base64')}`;

/** A server on loopback that ends with the test. `answer` gives a status, and perhaps a body and headers. */
export function listen(answer) {
  return serveOnLoopback(async (request, response) => {
    const [status, body, headers] = await answer(request, await text(request));
    response.writeHead(status, headers).end(body);
  });
}

/** A receiver of webhooks. It takes only what the `standardwebhooks` package verifies. */
export async function startReceiver() {
  const receiver = {
    status: 204,
    attempts: [],
    taken: [],
    events: () => receiver.taken.flatMap((data) => data.events),
  };
  const url = await listen((request, body) => {
    receiver.attempts.push({ id: request.headers['webhook-id'], body });
    try {
      const { data } = new Webhook(SECRET).verify(body, request.headers);
      if (receiver.status < 300) receiver.taken.push(data);
      return [receiver.status, '', { Location: '/elsewhere' }];
    } catch {
      return [401];
    }
  });
  return Object.assign(receiver, { options: { webhookUrl: `${url}/hook`, webhookSecret: SECRET } });
}

/** Makes the waits for other isolates and for leases pass at once, by moving the clock. Timeouts stay as they are. */
export function skipWaits() {
  const [realNow, realTimeout] = [Date.now, globalThis.setTimeout];
  let skipped = 0;
  vi.spyOn(Date, 'now').mockImplementation(() => realNow() + skipped);
  vi.spyOn(globalThis, 'setTimeout').mockImplementation((run, milliseconds = 0, ...rest) => {
    const isWait = milliseconds > 100 && milliseconds < 5000 && /\bsleep\b/.test(new Error().stack);
    if (!isWait) return realTimeout(run, milliseconds, ...rest);
    const until = Date.now() + milliseconds;
    return realTimeout(() => {
      skipped += Math.max(0, until - Date.now());
      run();
    }, 5);
  });
  return (milliseconds: number) => {
    skipped += milliseconds;
  };
}
