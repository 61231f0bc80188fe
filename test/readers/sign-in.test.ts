import { describe, expect, it } from 'vitest';
import { utf8 } from '../../src/util/index.js';
import { faultsIn, pageOf } from '../pages/helpers.js';
import { startApi } from '../support/api.js';
import { DOCS, editionsApi, newKey, PAGE, pass, secondsFromNow, startIssuer } from './helpers.js';

const ORIGIN = 'https://docs.test';
const SECRET = 'a secret for the cookies of readers';

/** A deployment with sign-in, and a browser that keeps its cookie. */
async function start(options = {}, settings = {}) {
  const issuer = await startIssuer();
  const client = { oidcClientId: 'docs', oidcClientSecret: 's:1', sessionSecret: SECRET };
  const api = await editionsApi({ jwtIssuer: issuer.url, ...client, ...options }, settings);
  const base = options.basePath ?? '';
  const browser = {
    cookie: '',
    async go(href: string, init = {}) {
      const response = await api.request(ORIGIN + href, {
        ...init,
        headers: { Cookie: browser.cookie, ...init.headers },
      });
      browser.cookie = response.headers.get('set-cookie')?.split(';')[0] ?? browser.cookie;
      return response;
    },
    async begin(back = `${PAGE}?view`) {
      const response = await browser.go(`${base}/sign-in?return=${encodeURIComponent(back)}`);
      issuer.grant = new URL(response.headers.get('location')).searchParams;
      return `${base}/sign-in/callback?state=${issuer.grant.get('state')}`;
    },
    signIn: async (back?: string) => browser.go(`${await browser.begin(back)}&code=granted`),
    isPartner: async () => (await (await browser.go(`${base}${PAGE}.md`)).text()).includes('wholesale'),
  };
  return { api, issuer, browser };
}

describe('signing in', () => {
  it('leads back to the page, with a cookie whose answers no cache shares', async () => {
    const { api, browser, issuer } = await start();
    const anonymous = await api.ok(`${ORIGIN}${PAGE}.md`);
    expect(anonymous.headers.get('vary')).toBe('Authorization, Cookie');
    const { status, headers } = await browser.signIn();
    expect([status, headers.get('location'), issuer.client]).toEqual([303, `${PAGE}?view`, 'docs:s%3A1']);
    expect(headers.get('cache-control')).toBe('private, no-store');
    expect(headers.get('set-cookie')).toMatch(
      /^__Host-dita-edge-session=[\w.-]+; Max-Age=28800; Path=\/; HttpOnly; Secure; SameSite=Lax$/,
    );
    const own = await browser.go(`${PAGE}.md`);
    expect(await own.text()).toContain('wholesale');
    expect([own.headers.get('cache-control'), own.headers.get('cache-tag')]).toEqual(['private, no-cache', null]);
    expect(await api.text(`${ORIGIN}${PAGE}.md`)).toBe(await anonymous.text());
    const withOtherCookies = await api.ok(`${ORIGIN}${PAGE}.md`, { headers: { Cookie: 'theme=dark' } });
    expect(withOtherCookies.headers.get('server-timing')).toBe('cache;desc=hit');
  });

  it('is offered on each page of the reader, as is signing out', async () => {
    const { browser } = await start({}, { visibility: 'private' });
    const show = async (href: string) => {
      const source = await (await browser.go(href)).text();
      expect(await faultsIn(source)).toEqual([]);
      return pageOf(source);
    };
    const refused = await show(`${PAGE}?view&when.a=%22%26`);
    expect(refused.text('h1')).toBe('Sign in to read this page');
    const back = new URL(refused.links('main')[0].href, ORIGIN).searchParams.get('return');
    expect(back).toBe(`${PAGE}?view&when.a=%22%26&nearest`);
    expect((await show('/v0/de?view')).text('.reader-account')).toBe('Anmelden');
    await browser.signIn();
    for (const href of [back, '/v0?view', `${PAGE}x?view`])
      expect((await show(href)).text('.reader-account')).toBe('Sign out');
    expect(await (await editionsApi()).text(`${PAGE}?view`)).not.toContain('/sign-in');
  });

  it('works under a base path, for a public client', async () => {
    const { browser, issuer } = await start({ basePath: '/docs', oidcClientSecret: undefined });
    expect((await browser.signIn('/v0/elsewhere')).headers.get('location')).toBe('/docs/v0?view');
    expect([issuer.grant.get('redirect_uri'), issuer.client]).toEqual([`${ORIGIN}/docs/sign-in/callback`, 'docs null']);
    expect(await browser.isPartner()).toBe(true);
  });

  it('sends the secret in the body to an issuer that takes only that', async () => {
    const { browser, issuer } = await start();
    issuer.metadata = { ...issuer.metadata, token_endpoint_auth_methods_supported: ['client_secret_post'] };
    await browser.signIn();
    expect(issuer.client).toBe('docs s:1');
  });

  it.each([
    ['u1', true],
    ['u2', false],
  ])('takes roles from the UserInfo of %s: %s', async (sub, isTaken) => {
    const { browser, issuer } = await start();
    Object.assign(issuer, { idClaims: { roles: undefined }, userInfo: { sub, roles: ['partner'] } });
    expect((await browser.signIn()).status).toBe(303);
    expect(await browser.isPartner()).toBe(isTaken);
  });

  it('never leads out of the API', async () => {
    const { browser } = await start();
    await browser.signIn();
    const others = ['https://other.example/v0', '//other.example/v0', '/\\other.example/v0', '/.//other.example/v0'];
    for (const back of [...others, 'javascript:1', '/v0/../sign-in', 'http://', '', `/v0?${'\\'.repeat(1500)}`]) {
      const { headers } = await browser.go(`/sign-in?return=${encodeURIComponent(back)}`);
      expect([headers.get('location'), headers.get('set-cookie')], back).toEqual(['/v0?view', null]);
    }
  });

  it('fails unless this browser began it, and the issuer grants it', async () => {
    const { browser, issuer } = await start();
    const expectFailure = async (href: string, cause: string, status = 401) => {
      const response = await browser.go(href);
      expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(cause)]);
      expect(response.headers.get('content-type')).toContain('text/html');
      expect(await browser.isPartner()).toBe(false);
    };
    const foreign = await browser.begin();
    browser.cookie = '';
    await expectFailure(`${foreign}&code=granted`, 'did not begin');
    const callback = await browser.begin();
    await expectFailure(`${foreign}&code=granted`, 'did not begin');
    await expectFailure(`${callback}&error=access_denied`, 'access_denied');
    await expectFailure(`${callback}&code=used`, 'invalid_grant');
    for (const [idClaims, cause, status] of [
      [{ nonce: 'other' }, 'another sign-in'],
      [{ azp: 'other' }, 'another sign-in'],
      [{ aud: 'other' }, 'another audience'],
      [{ iss: 'https://other.example' }, 'another issuer'],
      [{ exp: secondsFromNow(-1) }, 'has expired'],
      [{ roles: ['partner', 'x'.repeat(4000)] }, 'do not fit', 413],
    ]) {
      issuer.idClaims = idClaims;
      await expectFailure(`${callback}&code=granted`, cause, status);
    }
    issuer.idClaims = {};
    issuer.keys = [{ privateKey: utf8('s:1'), header: { alg: 'HS256' } }];
    await expectFailure(`${callback}&code=granted`, 'one of these algorithms');
    issuer.isDown = true;
    await expectFailure(`${callback}&code=granted`, 'does not answer', 503);
  });

  it('cannot begin while the issuer is down, and ends well though the issuer changes its key meanwhile', async () => {
    const { browser, issuer } = await start();
    issuer.isDown = true;
    const response = await browser.go('/sign-in');
    expect([response.status, await response.text()]).toEqual([503, expect.stringContaining('does not answer')]);
    issuer.isDown = false;
    const callback = await browser.begin();
    issuer.keys = [await newKey('second')];
    await browser.go(`${callback}&code=granted`);
    expect(await browser.isPartner()).toBe(true);
  });

  it('needs an issuer and a secret, and is off without a client', async () => {
    expect(() => startApi({ oidcClientId: 'docs', sessionSecret: SECRET })).toThrow(
      /needs JWT_ISSUER and SESSION_SECRET/,
    );
    expect(() => startApi({ sessionSecret: 'short' })).toThrow(/32 characters/);
    const api = await editionsApi();
    expect(await api.status('/sign-in')).toBe(404);
    expect((await api.ok(`${PAGE}.md`)).headers.get('vary')).toBe('Authorization');
  });
});

describe('the cookie', () => {
  it('only reads, and is no token', async () => {
    const { api, browser } = await start({ jwtSecret: SECRET }, { visibility: 'private' });
    await browser.signIn();
    expect((await browser.go(DOCS, { method: 'PUT', body: { visibility: 'public' } })).status).toBe(401);
    expect((await browser.go('/v0/en/member')).status).toBe(403);
    const params = { name: 'search', arguments: { group: 'docs', query: 'wholesale' } };
    const headers = { Accept: 'application/json, text/event-stream', 'Content-Type': 'application/json' };
    const body = { jsonrpc: '2.0', id: 1, method: 'tools/call', params };
    expect(await (await browser.go('/mcp', { method: 'POST', headers, body })).text()).toContain('Send a token');
    const asToken = await api.request(`${PAGE}.md`, { token: browser.cookie.split('=')[1] });
    expect([asToken.status, await asToken.text()]).toEqual([401, expect.stringContaining('wrong signature')]);
  });

  it('works while the issuer is down, but not after its hours, altered, or from another deployment', async () => {
    const { browser, issuer } = await start({ sessionHours: 1 });
    await browser.signIn();
    const { cookie } = browser;
    const other = await start({ sessionSecret: `${SECRET} elsewhere` });
    await other.browser.signIn();
    for (const wrong of [cookie.replace('.ey', '.eY'), cookie.replace('__Host-', ''), other.browser.cookie]) {
      browser.cookie = wrong;
      expect(await browser.isPartner()).toBe(false);
    }
    browser.cookie = cookie;
    issuer.isDown = true;
    pass(3500);
    expect(await browser.isPartner()).toBe(true);
    pass(200);
    expect([await browser.isPartner(), (await browser.go(`${PAGE}.md`)).status]).toEqual([false, 200]);
  });

  it('ends by a POST from our own pages, after which the issuer must ask again', async () => {
    const { browser, issuer } = await start();
    await browser.signIn();
    expect(issuer.grant.has('prompt')).toBe(false);
    const signOut = async (Origin: string) =>
      (await browser.go('/sign-out', { method: 'POST', headers: { Origin } })).status;
    expect([(await browser.go('/sign-out')).status, await signOut('https://other.example')]).toEqual([405, 403]);
    expect(await browser.isPartner()).toBe(true);
    expect([await signOut(ORIGIN), await browser.isPartner()]).toEqual([303, false]);
    await browser.begin();
    await browser.begin();
    expect(issuer.grant.get('prompt')).toBe('login');
  });
});
