import { expect, test } from 'vitest';
import { filesOfLook, parseLook } from '../../src/catalog/index.js';
import { patchSettings, shownSettings } from '../../src/catalog/settings.js';

test('a look is normalized', () => {
  const look = parseLook({ accent: '#F0a', favicon: './brand/a.svg', logo: 'brand/a.svg', copyright: null });
  expect(JSON.stringify(look)).toBe('{"logo":"brand/a.svg","favicon":"brand/a.svg","accent":"#ff00aa"}');
  expect(filesOfLook(look)).toEqual(['brand/a.svg']);
  expect(parseLook({})).toBeUndefined();
});

test('the setting is kept, replaced whole, or cleared', () => {
  const before = patchSettings({ visibility: 'public' }, { look: { accent: '#112233' } });
  expect(shownSettings(patchSettings(before, { title: 'T' }))).toMatchObject({ look: { accent: '#112233' } });
  expect(patchSettings(before, { look: { logo: 'a.png' } }).look).toEqual({ logo: 'a.png' });
  expect(patchSettings(before, { look: null }).look).toBeUndefined();
});

const linkTo = (href: string) => ({ headerLinks: [{ title: 'T', href }] });

test.each([
  ['blue', 'look must be an object. It is "blue".'],
  [{ colour: '#fff' }, 'look has no member "colour". It takes: logo,'],
  [{ accent: 'red;}' }, 'look.accent must be a colour'],
  [{ logo: 'secret.dita' }, 'look.logo must be the path'],
  [{ logo: 'https://example.com/a.png' }, 'look.logo must be the path'],
  [{ favicon: '../a.png' }, 'look.favicon must be the path'],
  [{ stylesheet: 'a.png' }, 'ends in .css'],
  [{ darkLogo: 'a.png' }, 'needs look.logo'],
  [{ footerLinks: {} }, 'look.footerLinks must be a list'],
  [{ footerLinks: [{ href: '/' }] }, 'look.footerLinks[0].title must be text of 1 to 500 characters. It is missing.'],
  [linkTo('javascript:void(0)'), 'look.headerLinks[0].href must be an address'],
  [linkTo('support.html'), 'href must be an address'],
  [linkTo('/\\example.com'), 'href must be an address'],
])('%j is refused, with the cause', (look, message) => {
  expect(() => parseLook(look)).toThrow(message);
});
