import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sourceKey } from '../../src/catalog/layout.js';

/** Where a server has the group, once it holds `generatedObjects`. */
export const GENERATED = '/v0/en/content/generated';

const TOPICS_PER_GUIDE = 500;
const TOPICS_PER_WAREHOUSE = 1000;
const PHRASES_PER_WAREHOUSE = 300;
const BRANCHING = 4;
const SYLLABLES = 'ba co de fi gu ha jo ki lu ma ne or pa ri so tu va we yo zen'.split(' ');

/** A seeded generator (Park and Miller's), so that each run sees the same group. */
function randomFrom(seed: number): () => number {
  let state = (seed * 7919 + 104_729) % 2_147_483_647;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** The word of this rank in a made-up language. */
export function word(rank: number): string {
  return [...(rank + 20).toString(20)].map((digit) => SYLLABLES[Number.parseInt(digit, 20)]).join('');
}

/** As in real text, a word's frequency falls with its rank, among 50,000. */
function words(random: () => number, count: number): string {
  return Array.from({ length: count }, () => word(Math.floor(50_000 ** random()))).join(' ');
}

const guideOf = (index: number) => Math.floor(index / TOPICS_PER_GUIDE);

export const topicName = (index: number): string => `guide-${guideOf(index)}/topic-${index}`;

function document(root: string, type: string, attributes: string, content: string): string {
  const doctype = `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD DITA ${type}//EN" "${root}.dtd">`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${doctype}\n<${root} ${attributes}>\n${content}\n</${root}>\n`;
}

/** About 2.5 KB, with three reused phrases, three keys, two cross-references and a conditional paragraph. */
export function generatedTopic(index: number, count: number, edition = ''): string {
  const random = randomFrom(index);
  const text = (length: number) => words(random, length);
  const pick = (among: number) => Math.floor(random() * among);
  const warehouse = Math.floor(index / TOPICS_PER_WAREHOUSE);
  const phrase = () => `<ph conkeyref="shared-${warehouse}/p${pick(PHRASES_PER_WAREHOUSE)}"/>`;
  const content = `<title>${text(4)} ${index}</title>
<shortdesc>${text(14)}.</shortdesc>
<prolog><metadata><keywords><keyword>${text(1)}</keyword><indexterm>${text(2)}</indexterm></keywords></metadata></prolog>
<conbody>
<p>${text(40)} <keyword keyref="product"/> ${phrase()}. ${edition}</p>
<section id="details"><title>${text(3)}</title>
<p>${text(45)} ${phrase()} <xref keyref="topic-${pick(count)}"/>.</p>
<ul><li>${text(12)}</li><li>${text(12)} <keyword keyref="term-${pick(200)}"/></li><li>${text(12)}</li></ul>
<p audience="admin">${text(25)}.</p>
<note conref="../shared/warehouse-0.dita#warehouse/notice"/>
</section>
<p>${text(35)} <xref href="../${topicName(pick(count))}.dita#concept/details"/>.</p>
</conbody>`;
  return document('concept', 'Concept', 'id="concept"', content);
}

function warehouse(number: number): string {
  const random = randomFrom(-number - 1 + 1e7);
  const phrases = Array.from(
    { length: PHRASES_PER_WAREHOUSE },
    (_, at) => `<p><ph id="p${at}">${words(random, 6)}</ph></p>`,
  );
  const body = `<note id="notice">${words(random, 15)}.</note>\n${phrases.join('\n')}`;
  return document('topic', 'Topic', 'id="warehouse"', `<title>Shared ${number}</title>\n<body>${body}</body>`);
}

/** A heap-shaped tree, so that a guide is six levels deep. */
function branch(first: number, size: number, at: number): string {
  if (at >= size) return '';
  const index = first + at;
  const children = Array.from({ length: BRANCHING }, (_, child) => branch(first, size, at * BRANCHING + child + 1));
  const audience = at % 50 === 49 ? ' audience="admin"' : '';
  return `<topicref href="topic-${index}.dita" keys="topic-${index}"${audience}>${children.join('')}</topicref>\n`;
}

function keyMap(warehouses: number): string {
  const text = (key: string, value: string) =>
    `<keydef keys="${key}"><topicmeta><keywords><keyword>${value}</keyword></keywords></topicmeta></keydef>`;
  const terms = Array.from({ length: 200 }, (_, at) => text(`term-${at}`, word(60_000 + at)));
  const shared = Array.from(
    { length: warehouses },
    (_, at) => `<keydef keys="shared-${at}" href="shared/warehouse-${at}.dita"/>`,
  );
  return document('map', 'Map', 'id="keys"', [text('product', 'Widget'), ...terms, ...shared].join('\n'));
}

/** A DITA 1.2 project by path: the map `main`, a submap for each 500 topics, and the filter `users`. */
function* generatedGroup(count: number): Generator<[path: string, text: string]> {
  const guides = Math.ceil(count / TOPICS_PER_GUIDE);
  const warehouses = Math.ceil(count / TOPICS_PER_WAREHOUSE);
  const submaps = Array.from(
    { length: guides },
    (_, at) => `<topichead navtitle="Guide ${at}"><mapref href="guide-${at}/guide.ditamap"/></topichead>`,
  );
  yield [
    'main.ditamap',
    document(
      'map',
      'Map',
      'id="main"',
      `<title>Generated</title>\n<mapref href="keys.ditamap"/>\n${submaps.join('\n')}`,
    ),
  ];
  yield ['keys.ditamap', keyMap(warehouses)];
  yield ['users.ditaval', '<val><prop att="audience" val="admin" action="exclude"/></val>'];
  for (let at = 0; at < warehouses; at++) yield [`shared/warehouse-${at}.dita`, warehouse(at)];
  for (let at = 0; at < guides; at++) {
    const first = at * TOPICS_PER_GUIDE;
    yield [
      `guide-${at}/guide.ditamap`,
      document('map', 'Map', 'id="guide"', branch(first, Math.min(TOPICS_PER_GUIDE, count - first), 0)),
    ];
  }
  for (let index = 0; index < count; index++) yield [`${topicName(index)}.dita`, generatedTopic(index, count)];
}

/** The same by their keys in a bucket. */
export function* generatedObjects(count: number): Generator<[string, Uint8Array]> {
  for (const [path, text] of generatedGroup(count)) yield [sourceKey('en', 'generated', path), Buffer.from(text)];
}

export function writeGenerated(folder: string, count: number): void {
  for (const [path, text] of generatedGroup(count)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}
