import { createHash } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { onTestFinished, vi } from 'vitest';
import type { AppOptions } from '../../src/index.js';
import { apiWith, excluding, map, topic } from '../support/api.js';
import { serveOnLoopback } from '../support/loopback.js';

export const JWT_SECRET = 'a secret for the tokens of readers';
export const DOCS = '/v0/en/content/docs';
export const PAGE = `${DOCS}/guide/prices`;

/** Partners may see `wholesale`, and only members `xyzzy`. */
export const FILES = {
  'guide.ditamap': map('Guide', '<topicref href="prices.dita"/><topicref href="resale.dita" audience="partner"/>'),
  'service.ditamap': map('Service', '<topicref href="repair.dita"/>'),
  'prices.dita': topic(
    'prices',
    'Prices',
    '<p>retail</p><p audience="partner">wholesale</p><p audience="staff">xyzzy</p><draft-comment>xyzzy</draft-comment>',
  ),
  'resale.dita': topic('resale', 'Resale', '<p>wholesale</p><image href="margin.svg"><alt>Margin</alt></image>'),
  'repair.dita': topic('repair', 'Repair'),
  'margin.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
  'partner.ditaval': excluding('audience', 'staff'),
  'public.ditaval': '<val><prop att="audience" action="exclude"/></val>',
};
export const SETTINGS = {
  visibility: 'published',
  map: 'guide',
  filter: 'public',
  views: [
    { role: 'partner', map: 'guide', filter: 'partner' },
    { role: 'mechanic', map: 'service' },
  ],
};

export async function editionsApi(options: Partial<AppOptions> = { jwtSecret: JWT_SECRET }, settings = {}) {
  const api = await apiWith(FILES, options);
  await api.ok(`${options.basePath ?? ''}${DOCS}`, { method: 'PUT', token: true, body: { ...SETTINGS, ...settings } });
  return api;
}

export const secondsFromNow = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

export function readerToken(claims = {}, key = new TextEncoder().encode(JWT_SECRET), header = { alg: 'HS256' }) {
  return new SignJWT({ roles: ['partner'], exp: secondsFromNow(300), ...claims }).setProtectedHeader(header).sign(key);
}

/** Moves the clock on, and stops it there until the test ends. */
export function pass(seconds: number) {
  vi.setSystemTime(Date.now() + seconds * 1000);
  onTestFinished(() => void vi.useRealTimers());
}

export async function newKey(kid: string | undefined, alg = 'ES256') {
  const { publicKey, privateKey } = await generateKeyPair(alg);
  return { privateKey, header: { alg, kid }, jwk: { ...(await exportJWK(publicKey)), kid } };
}

/** An issuer on loopback whose keys, health and answers a test can change. It stops when the test ends. */
export async function startIssuer() {
  const url = await serveOnLoopback(async (request, response) => {
    const path = request.url ?? '';
    issuer.requests.push(path);
    if (issuer.isDown) return void request.socket.destroy();
    const body = await answer(path, new URLSearchParams(await text(request)), request.headers.authorization);
    response.writeHead(body ? (body.error ? 400 : 200) : 404).end(JSON.stringify(body));
  });
  const issuer = {
    url,
    isDown: false,
    requests: [] as string[],
    keys: [await newKey('first')],
    metadata: {
      issuer: url,
      jwks_uri: `${url}/.well-known/jwks.json`,
      authorization_endpoint: `${url}/authorize`,
      token_endpoint: `${url}/token`,
      userinfo_endpoint: `${url}/me`,
    } as object | undefined,
    /** The authorization request that the code "granted" belongs to. */
    grant: new URLSearchParams(),
    idClaims: {},
    userInfo: {},
    client: '',
    token: (claims = {}, key = issuer.keys[0]) => readerToken({ iss: url, ...claims }, key.privateKey, key.header),
  };

  async function answer(path: string, form: URLSearchParams, authorization = '') {
    if (path === '/.well-known/openid-configuration') return issuer.metadata;
    if (path === '/.well-known/jwks.json') return { keys: issuer.keys.map(({ jwk }) => jwk) };
    if (path === '/me') return issuer.userInfo;
    const { grant } = issuer;
    const challenge = createHash('sha256')
      .update(String(form.get('code_verifier')))
      .digest('base64url');
    const isGranted = form.get('code') === 'granted' && challenge === grant.get('code_challenge');
    if (!isGranted || form.get('redirect_uri') !== grant.get('redirect_uri')) return { error: 'invalid_grant' };
    issuer.client =
      atob(authorization.slice('Basic '.length)) || `${form.get('client_id')} ${form.get('client_secret')}`;
    const claims = { sub: 'u1', aud: grant.get('client_id'), nonce: grant.get('nonce'), ...issuer.idClaims };
    return { id_token: await issuer.token(claims), access_token: 'opaque' };
  }
  return issuer;
}
