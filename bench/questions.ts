import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MiniSearch from 'minisearch';
import { projectGroups } from '../scripts/local/groups.js';
import { CORPUS, SPECIFICATION } from './support/corpus.js';
import { type Figure, repeat } from './support/figures.js';
import { startMeasured } from './support/server.js';

const CONTENT = '/v0/en/content';
const GROUPS = ['ot-docs', 'StormCluster', 'dita-spec'];
/** By their names in questions.txt. */
const MANUALS = {
  toolkit: `${CONTENT}/ot-docs/userguide.json?filter=resources/html`,
  user: `${CONTENT}/StormCluster/User_Guide.json?resolve`,
  admin: `${CONTENT}/StormCluster/Integrator_admin.json?resolve`,
  specification: `${SPECIFICATION.group}/${SPECIFICATION.map}.json?filter=${SPECIFICATION.filter}`,
};
/** An answer further down counts as none. */
const DEPTH = 20;
/** questions.txt holds two sets, which were written apart. This many questions make the first. */
const FIRST_SET = 150;
const UNREAD = / topic\/(prolog|titlealts|related-links|indexterm|draft-comment|data) /;
const INLINE = / topic\/(ph|keyword|term|xref|cite|q|tm|text) /;

interface Question {
  manual: string;
  text: string;
  pages: string[];
}

/** Gives the names of the topics that it finds, best first. */
type Engine = (question: Question) => string[] | Promise<string[]>;
type Get = (
  path: string,
) => Promise<{ items: { name: string; title: string; content: object }[]; _links: { next?: { href: string } } }>;

export function readQuestions(): Question[] {
  const questions: Question[] = [];
  let manual = '';
  for (const line of readFileSync(join(import.meta.dirname, 'questions.txt'), 'utf8').split('\n')) {
    const [text, pages] = line.split(' = ');
    if (line.startsWith('[')) manual = MANUALS[line.slice(1, -1)];
    else if (pages) questions.push({ manual, text, pages: pages.split(' ') });
  }
  return questions;
}

function textOf(node): string {
  if (node.type === 'text') return node.value;
  const { class: types = '' } = node.attributes;
  const text = UNREAD.test(types) ? '' : node.children.map(textOf).join('');
  return INLINE.test(types) ? text : ` ${text} `;
}

/** MiniSearch with its defaults and doubled titles, over the same resolved pages. */
async function miniSearch(get: Get): Promise<Engine> {
  const indexes = new Map<string, MiniSearch>();
  for (const manual of Object.values(MANUALS)) {
    const index = new MiniSearch({
      idField: 'name',
      fields: ['title', 'text'],
      searchOptions: { boost: { title: 2 } },
    });
    for (let href: string | undefined = `${manual}&sync`; href; ) {
      const { items, _links } = await get(href);
      for (const { name, title, content } of items)
        if (!index.has(name)) index.add({ name, title, text: textOf(content) });
      href = _links.next?.href;
    }
    indexes.set(manual, index);
  }
  return ({ manual, text }) =>
    indexes
      .get(manual)
      .search(text)
      .map(({ id }) => id);
}

function ditaEdge(get: Get, match: string): Engine {
  return async ({ manual, text }) =>
    (await get(`${manual}&match=${match}&limit=${DEPTH}&q=${encodeURIComponent(text)}`)).items.map(({ name }) => name);
}

function ranksOf(engine: Engine, questions: Question[]): Promise<number[]> {
  return repeat(questions.length, async (at) => {
    const names = (await engine(questions[at])).slice(0, DEPTH);
    return names.findIndex((name) => questions[at].pages.some((page) => name.endsWith(`/${page}`))) + 1 || Infinity;
  });
}

function score(ranks: number[]) {
  const topFive = (100 * ranks.filter((rank) => rank <= 5).length) / ranks.length;
  const reciprocal = ranks.reduce((sum, rank) => sum + 1 / rank, 0) / ranks.length;
  return { topFive, value: `${topFive.toFixed(1)}% in the top five, MRR ${reciprocal.toFixed(2)}` };
}

/** By a question's position in the file. */
const SETS: Record<string, (at: number) => boolean> = {
  'tuning questions': (at) => at % 2 === 0,
  'held-out questions of the first set': (at) => at % 2 === 1 && at < FIRST_SET,
  'held-out questions of the second set': (at) => at % 2 === 1 && at >= FIRST_SET,
  'held-out questions': (at) => at % 2 === 1,
};

async function compare(get: Get): Promise<Figure[]> {
  const questions = readQuestions();
  const baseline = await ranksOf(await miniSearch(get), questions);
  const any = await ranksOf(ditaEdge(get, 'any'), questions);
  const all = await ranksOf(ditaEdge(get, 'all'), questions);
  return Object.entries(SETS).flatMap(([name, has]) => {
    const [theirs, ours, strict] = [baseline, any, all].map((ranks) => score(ranks.filter((_, at) => has(at))));
    const set = `${questions.filter((_, at) => has(at)).length} ${name}`;
    const met = ours.topFive >= Math.max(80, theirs.topFive + 10);
    return [
      { what: `${set}: match=any`, value: ours.value, target: '80%, and 10 points above MiniSearch', met },
      { what: `${set}: MiniSearch`, value: theirs.value },
      { what: `${set}: every word required`, value: strict.value },
    ];
  });
}

export async function measureQuestions(): Promise<Figure[]> {
  const folders = GROUPS.map((group) => join(CORPUS, group));
  const server = await startMeasured(await projectGroups(folders, 'en', console.warn));
  const get: Get = async (path) => {
    const { response, text } = await server.request(path);
    if (text.includes('"code":"indexing"') && response.status === 503) return get(path);
    if (!response.ok) throw new Error(`${response.status} for ${path}: ${text}`);
    return JSON.parse(text);
  };
  try {
    return await compare(get);
  } finally {
    await server.stop();
  }
}
