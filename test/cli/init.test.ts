import { expect, test } from 'vitest';
import { map } from '../support/api.js';
import { cli, folderWith } from './helpers.js';

test('init lists the root maps when it cannot choose the default one', async () => {
  const dir = folderWith({
    'admin.ditamap': map('Admin', '<mapref href="keys.ditamap"/>'),
    'user.ditamap': map('User', ''),
    'keys.ditamap': map('Keys', ''),
  });
  expect((await cli(['init', dir, '--dry-run'])).err).toContain('add "map" with one of: admin.ditamap, user.ditamap.');
  expect((await cli(['init', dir, '--dry-run', '--map', 'user'])).err).not.toContain('no default map');
});
