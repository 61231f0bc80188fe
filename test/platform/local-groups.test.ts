import { expect, test } from 'vitest';
import { projectGroups } from '../../scripts/local/groups.js';
import { folderWith } from '../cli/helpers.js';
import { map, topic } from '../support/api.js';

test.each([
  ['as it is', '', ''],
  ['in type folders', 'map/', 'topic/'],
])('npm start gives a project %s the same keys', async (_, maps, topics) => {
  const folder = folderWith({
    [`${maps}guide.ditamap`]: map('Guide', '<topicref href="a.dita"/>'),
    [`${topics}a.dita`]: topic('a', 'A'),
  });
  const [group] = await projectGroups([folder], 'en', () => {});
  const keys = [];
  for await (const [key] of group.objects()) keys.push(key);
  expect(keys).toEqual(['en/docs/topic/a.dita', 'en/docs/map/guide.ditamap']);
});
