import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';
import type { Page } from 'playwright-core';
import { afterAll, expect, it } from 'vitest';
import { sourceKey } from '../../src/catalog/layout.js';
import { browserAt, expectAccessible, PHONE } from '../pages/browser.js';
import { startWorker } from '../support/worker.js';
import { DOCS, FILES, PAGE, SETTINGS } from './helpers.js';

const server = createServer().listen(0, '127.0.0.1');
await once(server, 'listening');
// Another site than the Worker's 127.0.0.1, so that the browser applies SameSite.
const issuer = `http://localhost:${(server.address() as AddressInfo).port}`;
const worker = await startWorker({
  files: Object.fromEntries(Object.entries(FILES).map(([path, content]) => [sourceKey('en', 'docs', path), content])),
  env: {
    JWT_ISSUER: issuer,
    OIDC_CLIENT_ID: 'docs',
    OIDC_CLIENT_SECRET: 'a secret: of the client',
    OIDC_SCOPE: 'openid roles',
    SESSION_SECRET: 'a secret for the cookies of readers',
  },
});
const { privateKey } = await generateKeyPair('RS256', { extractable: true });
const provider = new Provider(issuer, {
  clients: [
    { client_id: 'docs', client_secret: 'a secret: of the client', redirect_uris: [`${worker.url}/sign-in/callback`] },
  ],
  jwks: { keys: [await exportJWK(privateKey)] },
  cookies: { keys: ['a key for the cookies of the issuer'] },
  ttl: { Interaction: 600, Grant: 600, Session: 600, AccessToken: 600, IdToken: 600 },
  pkce: { required: () => true },
  claims: { openid: ['sub'], roles: ['roles'] },
  // An account has the role of its name.
  findAccount: (_, id) => ({ accountId: id, claims: () => ({ sub: id, roles: [id] }) }),
  // The provider's own pages load a font from the web.
  features: { devInteractions: { enabled: false } },
  renderError: (context, out) => {
    context.body = out;
  },
});
const serveProvider = provider.callback();
server.on('request', async (request, response) => {
  if (!request.url?.startsWith('/interaction/')) return serveProvider(request, response);
  if (request.method === 'GET') {
    const form = '<link rel="icon" href="data:,"><form method="post"><input name="account"></form>';
    return void response.writeHead(200, { 'Content-Type': 'text/html' }).end(form);
  }
  const accountId = new URLSearchParams(await text(request)).get('account') ?? '';
  const grant = new provider.Grant({ accountId, clientId: 'docs' });
  grant.addOIDCScope('openid roles');
  await provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
});

const { browser } = await browserAt(worker.url);
afterAll(() => Promise.all([browser.close(), worker.stop(), server.close().closeAllConnections()]));

async function configure(visibility: string) {
  const body = JSON.stringify({ ...SETTINGS, visibility });
  expect((await worker.fetch(DOCS, { method: 'PUT', headers: worker.admin, body })).status).toBe(200);
}

async function signIn(page: Page, account: string) {
  await page.getByRole('link', { name: 'Sign in' }).first().click();
  await page.locator('[name=account]').fill(account);
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Sign out' }).waitFor();
}

async function signOut(page: Page) {
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByRole('link', { name: 'Sign in' }).first().waitFor();
}

const mainText = (page: Page) => page.locator('main').innerText();

it('a reader signs in without script, reads their edition with its images, and signs out', async () => {
  await configure('published');
  const page = await browser.newPage({ baseURL: worker.url, javaScriptEnabled: false });
  await page.goto(`${PAGE}?view`);
  expect(await mainText(page)).not.toContain('wholesale');
  await signIn(page, 'partner');
  expect(new URL(page.url()).pathname).toBe(PAGE);
  expect(await mainText(page)).toContain('wholesale');
  // The browser holds the public answer for this very address.
  await page.goto(`${PAGE}?view`);
  expect(await mainText(page)).toContain('wholesale');
  const [image] = await Promise.all([page.waitForResponse(/margin\.svg/), page.locator('a[rel=next]').click()]);
  expect(image.status()).toBe(200);

  await signOut(page);
  await page.goBack();
  expect(await mainText(page)).not.toContain('wholesale');
  await page.goto(`${PAGE}?view`);
  expect(await mainText(page)).not.toContain('wholesale');
});

it('a private manual asks for a sign-in, and each account gets its own', async () => {
  await configure('private');
  const page = await browser.newPage({ baseURL: worker.url, viewport: PHONE });
  expect((await page.goto(`${PAGE}?view`))?.status()).toBe(401);
  await expectAccessible(page);
  await signIn(page, 'mechanic');
  expect(new URL(page.url()).pathname).toBe(`${DOCS}/service`);
  expect(await page.evaluate('document.cookie')).toBe('');
  await expectAccessible(page);

  await signOut(page);
  await signIn(page, 'visitor');
  expect((await page.goto(`${PAGE}?view`))?.status()).toBe(403);
});
