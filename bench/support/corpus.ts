import { join } from 'node:path';
import { PROJECT_ROOT } from '../../scripts/bundle.js';

export const CORPUS = join(PROJECT_ROOT, '../shared/corpus');

export const SPECIFICATION = {
  folder: join(CORPUS, 'dita-spec'),
  group: '/v0/en/content/dita-spec',
  map: 'dita-1.3-errata-specification-learningTraining',
  filter: 'resources/DITA1.3-spec-learningTraining',
};
