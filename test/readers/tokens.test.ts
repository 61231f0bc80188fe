import { UnsecuredJWT } from 'jose';
import { describe, expect, it } from 'vitest';
import { utf8 } from '../../src/util/index.js';
import { type Api, startApi } from '../support/api.js';
import { editionsApi, JWT_SECRET, newKey, PAGE, pass, readerToken, secondsFromNow, startIssuer } from './helpers.js';

/** The edition that a token gets, or the status and the cause of its refusal. */
async function outcome(api: Api, token: string | Promise<string>) {
  const response = await api.request(`${PAGE}.json?resolve`, { token: await token });
  const text = await response.text();
  if (!response.ok) return `${response.status} ${JSON.parse(text).detail}`;
  return text.includes('wholesale') ? 'partner' : 'public';
}

async function withIssuer(options = {}) {
  const issuer = await startIssuer();
  return { issuer, api: await editionsApi({ jwtIssuer: issuer.url, ...options }) };
}

describe('a token', () => {
  it.each([
    [{}, /^partner$/],
    [{ aud: ['other', 'docs'] }, /^partner$/],
    [{ nbf: secondsFromNow(20) }, /^partner$/],
    [{ roles: undefined }, /^public$/],
    [{ roles: [['partner'], { partner: true }, 'Partner'] }, /^public$/],
    [{ exp: secondsFromNow(-1) }, /^401 .*has expired/],
    [{ exp: secondsFromNow(-3600) }, /^401 .*has expired/],
    [{ exp: undefined }, /^401 .*no "exp"/],
    [{ nbf: secondsFromNow(3600) }, /^401 .*not valid yet/],
    [{ aud: 'other' }, /^401 .*another audience/],
    [{ aud: undefined }, /^401 .*no "aud"/],
    [{ iss: 'https://other.example' }, /^401 .*another issuer/],
  ])('with %j is judged alike under a secret and a published key', async (claims, expected) => {
    const { api, issuer } = await withIssuer({ jwtSecret: JWT_SECRET, jwtAudience: 'docs' });
    expect(await outcome(api, readerToken({ aud: 'docs', ...claims }))).toMatch(expected);
    expect(await outcome(api, issuer.token({ aud: 'docs', ...claims }))).toMatch(expected);
  });

  it('is refused with a wrong algorithm, key or form', async () => {
    const { api, issuer } = await withIssuer();
    const secretOnly = await editionsApi();
    const claims = { iss: issuer.url, roles: ['partner'], exp: secondsFromNow(60) };
    const publicKeyAsSecret = utf8(JSON.stringify(issuer.keys[0].jwk));
    for (const each of [api, secretOnly]) {
      expect(await outcome(each, new UnsecuredJWT(claims).encode())).toMatch(/^401 .*algorithms/);
      expect(await outcome(each, readerToken(claims, undefined, { alg: 'HS512' }))).toMatch(/^401 .*algorithms/);
      expect(await outcome(each, 'ey.b.c')).toMatch(/^401 .*cannot be verified/);
      expect(await outcome(each, 'dem1_0_a.b.c')).toMatch(/^401 .*was revoked/);
    }
    expect(await outcome(api, readerToken(claims, publicKeyAsSecret))).toMatch(/^401 .*algorithms/);
    expect(await outcome(secretOnly, issuer.token())).toMatch(/^401 .*algorithms: HS256\./);
    expect(await outcome(secretOnly, readerToken({}, utf8('another')))).toMatch(/^401 .*wrong signature/);
    expect(await outcome(api, issuer.token({}, await newKey('first')))).toMatch(/^401 .*wrong signature/);
    expect(await outcome(api, issuer.token({ iss: undefined }))).toMatch(/^401 .*no "iss"/);
    expect(await outcome(await editionsApi({}), readerToken())).toMatch(/^401 .*no JWT_SECRET or JWT_ISSUER/);
  });

  it.each(['RS256', 'PS256', 'ES384', 'EdDSA'])('may be signed with %s', async (alg) => {
    const { api, issuer } = await withIssuer();
    issuer.keys = [await newKey('k', alg)];
    expect(await outcome(api, issuer.token())).toBe('partner');
  });

  it.each([
    ['realm_access.roles', { realm_access: { roles: ['partner'] } }],
    ['https://example.com/roles', { 'https://example.com/roles': ['partner'] }],
  ])('may have its roles in %s', async (jwtRolesClaim, claims) => {
    const api = await editionsApi({ jwtSecret: JWT_SECRET, jwtRolesClaim });
    expect(await outcome(api, readerToken({ roles: [], ...claims }))).toBe('partner');
    expect(await outcome(api, readerToken({ realm_access: null }))).toBe('public');
  });
});

describe('the issuer', () => {
  it.each(['second', undefined])('may add a key with the id %s, and withdraw the old one', async (kid) => {
    const { api, issuer } = await withIssuer();
    const [old] = issuer.keys;
    expect(await outcome(api, issuer.token())).toBe('partner');
    const added = await newKey(kid);
    issuer.keys.push(added);
    expect(await outcome(api, issuer.token({}, added))).toBe('partner');
    issuer.keys = [added];
    expect(await outcome(api, issuer.token({}, old))).toBe('partner');
    pass(601);
    expect(await outcome(api, issuer.token({}, old))).toMatch(/^401 .*does not publish/);
  });

  it('is asked for an unknown key only once in five seconds', async () => {
    const { api, issuer } = await withIssuer();
    pass(0);
    for (const kid of ['a', 'b', 'c']) {
      expect(await outcome(api, issuer.token())).toBe('partner');
      expect(await outcome(api, issuer.token({}, await newKey(kid)))).toMatch(/^401/);
    }
    expect(issuer.requests.filter((path) => path.includes('jwks'))).toHaveLength(2);
    issuer.keys = [await newKey('d')];
    pass(5);
    expect(await outcome(api, issuer.token())).toBe('partner');
  });

  it('stops only the readers whose key is not known, while it is down', async () => {
    const { api, issuer } = await withIssuer();
    issuer.isDown = true;
    const response = await api.request(`${PAGE}.json?resolve`, { token: await issuer.token() });
    expect([response.status, response.headers.get('retry-after')]).toEqual([503, '1']);
    expect((await response.json()).code).toBe('issuer-unavailable');
    expect([await api.status(`${PAGE}.md`), await api.status(PAGE, { token: true })]).toEqual([200, 200]);
    issuer.isDown = false;
    expect(await outcome(api, issuer.token())).toBe('partner');

    issuer.isDown = true;
    pass(3600);
    issuer.requests.length = 0;
    for (const _ of [1, 2]) expect(await outcome(api, issuer.token())).toBe('partner');
    expect(issuer.requests).toHaveLength(1);
    expect(await outcome(api, issuer.token({}, await newKey('new')))).toMatch(/^503/);
    pass(86_400);
    expect(await outcome(api, issuer.token())).toMatch(/^503 .*does not answer/);
  });

  it('may publish only its keys, but must not be another or use plain HTTP', async () => {
    const { api, issuer } = await withIssuer();
    issuer.metadata = { ...issuer.metadata, issuer: 'https://other.example' };
    expect(await outcome(api, issuer.token())).toMatch(/^503 .*calls itself/);
    issuer.metadata = { issuer: issuer.url, jwks_uri: 'keys' };
    expect(await outcome(api, issuer.token())).toMatch(/^503 .*jwks_uri/);
    issuer.metadata = undefined;
    expect(await outcome(api, issuer.token())).toBe('partner');
    expect(() => startApi({ jwtIssuer: 'http://id.example' })).toThrow(/jwtIssuer must be an https URL/);
  });
});
