import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CORPUS, SPECIFICATION } from './support/corpus.js';
import { DITA_OT, type Figure, median, rounded } from './support/figures.js';
import { writeGenerated } from './support/generate.js';
import { builtCommand, timeCommand, withTemporaryFolder } from './support/process.js';

const RUNS = 3;
const TURNS = 9;
const SAMPLED_TOPICS = 15;
/** Its title shows on 44 pages, among them two long lists of links. */
const MUCH_LINKED_TOPIC = 'langRef/base/p.dita';

type Edit = [find: RegExp, replacement: string];
const TEXT_EDIT: Edit = [/<\/(con|ref)?body>/, '<section>One more paragraph.</section>$&'];
const TITLE_EDIT: Edit = [/<\/title>/, ' again$&'];

const DEBIAN_OT = '/usr/share/dita-ot';
const JARS = ['xalan2', 'serializer', 'xercesImpl', 'xml-resolver', 'icu4j', 'commons-codec'];

/** Exports in a new process, and keeps the state for the next run in `work` too. */
function exportInto(work: string, command: string, folder: string, options: string[]) {
  const args = ['export', folder, ...options, '--format', 'html', '--out', join(work, 'site')];
  return timeCommand([process.execPath, command, ...args], { env: { ...process.env, XDG_STATE_HOME: work } });
}

function summaryOf(runs: { seconds: number; megabytes: number }[]) {
  return { seconds: median(runs.map((run) => run.seconds)), megabytes: Math.max(...runs.map((run) => run.megabytes)) };
}

/** Each run has an empty output folder, and no state. */
function timeExport(command: string, folder: string, options: string[]) {
  return summaryOf(
    Array.from({ length: RUNS }, () => withTemporaryFolder((work) => exportInto(work, command, folder, options))),
  );
}

/** A copy of the specification that has been exported. */
interface Exported {
  /** Topics that have a page and a body, spread evenly over the sorted paths. */
  sample: string[];
  /** The seconds of another export. */
  again(): number;
  /** The same after an edit of each topic in turn. */
  afterEach(topics: readonly string[], edit: Edit): number[];
}

function withExported<Result>(command: string, options: string[], use: (exported: Exported) => Result): Result {
  return withTemporaryFolder((work) => {
    const folder = join(work, 'project');
    cpSync(SPECIFICATION.folder, folder, { recursive: true });
    const again = (): number => exportInto(work, command, folder, options).seconds;
    again();
    const read = (topic: string): string => readFileSync(join(folder, topic), 'utf8');
    const topics = readdirSync(join(work, 'site'), { recursive: true, encoding: 'utf8' })
      .flatMap((file) => (file.endsWith('.html') ? file.replace(/html$/, 'dita') : []))
      .filter((topic) => existsSync(join(folder, topic)) && TEXT_EDIT[0].test(read(topic)))
      .sort();
    const step = topics.length / SAMPLED_TOPICS;
    return use({
      sample: Array.from({ length: SAMPLED_TOPICS }, (_, at) => topics[Math.floor((at + 0.5) * step)]),
      again,
      afterEach: (edited, edit) =>
        edited.map((topic) => {
          if (!edit[0].test(read(topic))) throw new Error(`${topic} has no ${edit[0]} to edit.`);
          writeFileSync(join(folder, topic), read(topic).replace(...edit));
          return again();
        }),
    });
  });
}

function figureOfEdits(what: string, seconds: number[]): Figure {
  return {
    what: `Again after an edit of ${what}, with --no-search`,
    value: `${rounded(median(seconds))} s, and at most ${rounded(Math.max(...seconds))} s`,
    target: '1 s',
    met: median(seconds) < 1,
  };
}

function timeDebianOt(map: string) {
  return withTemporaryFolder((work) => {
    const classPath = [
      ...JARS.map((jar) => `/usr/share/java/${jar}.jar`),
      `${DEBIAN_OT}/lib/dost.jar`,
      `${DEBIAN_OT}/lib`,
    ];
    const properties = {
      transtype: 'xhtml',
      'args.input': map,
      'output.dir': join(work, 'out'),
      'dita.temp.dir': join(work, 'temp'),
      'args.logdir': work,
    };
    const flags = Object.entries(properties).map(([name, value]) => `-D${name}=${value}`);
    const cost = timeCommand(['ant', '-f', 'build.xml', ...flags], {
      cwd: DEBIAN_OT,
      env: { ...process.env, CLASSPATH: classPath.join(':') },
    });
    if (!readdirSync(join(work, 'out')).includes('index.html')) throw new Error('DITA-OT wrote no index.');
    return cost;
  });
}

function sideBySide(command: string, what: string, fill: (folder: string) => void): Figure {
  return withTemporaryFolder((folder) => {
    fill(folder);
    const [ours, theirs] = [
      timeExport(command, folder, ['--map', 'main', '--no-search']),
      timeDebianOt(join(folder, 'main.ditamap')),
    ];
    const cost = ({ seconds, megabytes }: typeof ours) => `${rounded(seconds)} s and ${rounded(megabytes)} MB`;
    return {
      what: `Export of ${what}, beside DITA-OT 1.5.3`,
      value: `${rounded(theirs.seconds / ours.seconds)}×: ${cost(ours)}, against ${cost(theirs)}`,
    };
  });
}

/** With `BASELINE` set to another checkout, such as the last release, the two take turns. */
function besideBaseline(command: string, folder: string, options: string[]): Figure[] {
  if (!process.env.BASELINE) return [];
  const subjects = [command, builtCommand(resolve(process.env.BASELINE))].map((each) => {
    const help = execFileSync(process.execPath, [each, 'export', '--help'], { encoding: 'utf8' });
    const flags = help.includes('--no-search') ? [...options, '--no-search'] : options;
    return () => withTemporaryFolder((work) => exportInto(work, each, folder, flags).seconds);
  });
  const turns = Array.from({ length: TURNS }, () => subjects.map((time) => time()));
  const [own, baseline] = subjects.map((_, at) => rounded(median(turns.map((turn) => turn[at]))));
  return [{ what: 'Export without search, beside the baseline', value: `${own} s, against ${baseline} s` }];
}

export async function measureExport(): Promise<Figure[]> {
  const command = builtCommand();
  const { folder, map, filter } = SPECIFICATION;
  const options = ['--map', map, '--filter', filter];
  const { seconds, megabytes } = timeExport(command, folder, [...options, '--no-search']);
  const searchable = timeExport(command, folder, options);
  const muchLinked = Array<string>(RUNS).fill(MUCH_LINKED_TOPIC);
  const edits = withExported(command, [...options, '--no-search'], ({ sample, afterEach }) => [
    figureOfEdits("a topic's text", afterEach(sample, TEXT_EDIT)),
    figureOfEdits("a topic's title", afterEach(sample, TITLE_EDIT)),
    figureOfEdits(`the title of ${MUCH_LINKED_TOPIC}`, afterEach(muchLinked, TITLE_EDIT)),
  ]);
  const [unedited, searchableText] = withExported(command, options, ({ again, afterEach }) =>
    [Array.from({ length: RUNS }, again), afterEach(muchLinked, TEXT_EDIT)].map(median),
  );
  const [speed, share] = [DITA_OT.seconds / seconds, megabytes / DITA_OT.megabytes];
  const figures: Figure[] = [
    {
      what: 'Export of the specification to HTML, with --no-search',
      value: `${rounded(seconds)} s: ${rounded(speed)}× DITA-OT`,
      target: '25×',
      met: speed >= 25,
    },
    {
      what: 'Its peak memory',
      value: `${rounded(megabytes)} MB: ${rounded(share)} of DITA-OT's`,
      target: 'a third',
      met: share <= 1 / 3,
    },
    {
      what: 'The same with search',
      value: `${rounded(searchable.seconds)} s: ${rounded(DITA_OT.seconds / searchable.seconds)}× DITA-OT`,
    },
    ...besideBaseline(command, folder, options),
    ...edits,
    { what: 'Again after no edit, with search', value: `${rounded(unedited)} s` },
    { what: 'Again after an edit of text, with search', value: `${rounded(searchableText)} s` },
  ];
  if (!existsSync(DEBIAN_OT))
    return [...figures, { what: 'Export beside DITA-OT 1.5.3', value: 'not run: it is not installed' }];
  return [
    ...figures,
    sideBySide(command, 'taskbook', (into) => cpSync(join(CORPUS, 'taskbook'), into, { recursive: true })),
    sideBySide(command, '1,000 generated topics', (into) => writeGenerated(into, 1000)),
  ];
}
