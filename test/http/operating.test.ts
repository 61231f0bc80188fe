import { describe, expect, it, vi } from 'vitest';
import { optionsFromEnvironment } from '../../src/service/config.js';
import { ADMIN_TOKEN, apiWith, map, startApi, topic } from '../support/api.js';

const G = '/v0/en/content/docs';
const files = { 'main.ditamap': map('Main', '<topicref href="a.dita"/>'), 'a.dita': topic('a', 'Alpha') };

describe('settings', () => {
  it('serves under a base path, with the given lifetimes', async () => {
    const settings = optionsFromEnvironment({
      BASE_PATH: '/api/docs/',
      CACHE_MAX_AGE: '5',
      CACHE_STALE_WHILE_REVALIDATE: 7,
    });
    const api = await apiWith(files, settings);
    const response = await api.ok(`/api/docs${G}/main.json`);
    expect(response.headers.get('cache-control')).toBe('public, max-age=5, stale-while-revalidate=7');
    expect((await response.json()).items[0].href).toBe(`/api/docs${G}/main/a.json`);
    expect(await api.status(G)).toBe(404);
  });

  it('names a setting that is wrong', () => {
    expect(() => optionsFromEnvironment({ HISTORY_DAYS: 'soon' })).toThrow(/HISTORY_DAYS must be a whole number/);
    expect(() => startApi({ basePath: 'docs' })).toThrow(/basePath must be a path/);
  });
});

describe('logs and health', () => {
  it('logs a line of JSON with the request id, and no token', async () => {
    const api = await apiWith(files, { logLevel: 'info' });
    const lines: string[] = [];
    const spy = vi.spyOn(console, 'log').mockImplementation((line) => lines.push(line));
    const response = await api.ok(`${G}?token=${ADMIN_TOKEN}`, { token: true });
    spy.mockRestore();
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([
      { id: response.headers.get('x-request-id'), path: G, status: 200, member: 'admin' },
    ]);
    expect(lines.join()).not.toContain(ADMIN_TOKEN);
    expect(response.headers.get('server-timing')).toMatch(/total;dur=.*storage;desc="calls=\d+/);
  });

  it('is healthy only while the bucket answers', async () => {
    const api = startApi({ logLevel: 'silent' });
    expect(await api.json('/health')).toEqual({ status: 'ok' });
    api.bucket.get = () => Promise.reject(new Error('down'));
    expect(await api.status('/health')).toBe(503);
  });
});
