import { SPECIFICATION } from './support/corpus.js';
import { type Figure, rounded } from './support/figures.js';
import { GENERATED, generatedObjects } from './support/generate.js';
import { MOST_MEGABYTES, withHeapCap } from './support/heap-cap.js';
import { startMeasured, withSpecification } from './support/server.js';

const SAMPLE_EVERY_MS = 2000;

export function measureReleases(): Promise<Figure[]> {
  return withSpecification(async (server, pages) => {
    const { group, map, filter } = SPECIFICATION;
    const freeze = (name: string) => server.finish('PUT', `${group.replace('/content/', '/release/')}/${name}`);
    const goLive = (live: string) =>
      server.finish(
        'PUT',
        group,
        JSON.stringify({ live, visibility: 'published', map: map.replaceAll('~', '/'), filter }),
      );
    const { path } = await server.json(pages[pages.length >> 1]);
    const file = `${group.replace('/content/', '/file/')}/${path}`;
    const source = (await server.ok(file)).text;
    const [first, firstLive] = [await freeze('1'), await goLive('1')];
    await server.put(file, source.replace('</title>', ', edited</title>'));
    const [second, secondLive, back] = [await freeze('2'), await goLive('2'), await goLive('1')];
    return [
      { what: "The specification's first release", value: first.value, target: 'under 15 s', met: first.seconds < 15 },
      {
        what: 'A release after one edit',
        value: second.value,
        target: 'under 2 s and 50 calls',
        met: second.seconds < 2 && second.most < 50,
      },
      { what: 'The first release going live, with building its indexes', value: firstLive.value },
      { what: 'The next going live', value: secondLive.value },
      { what: 'Rolling back', value: back.value },
    ];
  });
}

export async function measureLargeRelease(): Promise<Figure[]> {
  const server = await withHeapCap(MOST_MEGABYTES, startMeasured);
  const step = async (what: string, path: string, body?: object): Promise<Figure> => {
    let result: Awaited<ReturnType<typeof server.finish>>;
    const { megabytes } = await server.watch(async () => {
      result = await server.finish('PUT', path, JSON.stringify(body));
    }, SAMPLE_EVERY_MS);
    const met = megabytes <= 128 && result.most <= 1000;
    return { what, value: `${result.value}, ${rounded(megabytes)} MB`, target: '128 MB, 1,000 calls', met };
  };
  try {
    await server.upload(generatedObjects(30_000));
    await server.finish('POST', `${GENERATED}?refresh`);
    const figures = [
      await step('A release of 30,000 topics', '/v0/en/release/generated/1'),
      await step('Its going live, with building its indexes', GENERATED, { live: '1', map: 'main' }),
    ];
    const { total } = await server.json(`${GENERATED}/main.json?limit=1`);
    if (total !== 30_000) throw new Error(`The live release has ${total} pages.`);
    return figures;
  } finally {
    await server.stop();
  }
}
