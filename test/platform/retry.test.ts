import { expect, it, vi } from 'vitest';
import { withRetries } from '../../scripts/local/retry.js';

it('sends again when the local server has closed the connection', async () => {
  const send = vi.fn().mockRejectedValueOnce(new TypeError('fetch failed')).mockResolvedValue('stored');
  expect(await withRetries(send)).toBe('stored');
});

it('gives up with the last error', async () => {
  await expect(withRetries(() => Promise.reject(new Error('down')))).rejects.toThrow('down');
});
