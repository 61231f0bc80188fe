import { expect } from 'vitest';
import { asTombstone } from '../../src/catalog/tombstone.js';
import { sleep } from '../../src/util/async.js';
import { type FeedEvent, FILES, GROUP, hashOf, KILLED, keyOf, simulate } from '../support/deployment.js';
import { DEFAULT_RULES } from '../support/strict-storage.js';
import { type Attempt, FOREIGN, MAP, Run, TOPICS } from './model.js';

/*
 * The model is the storage's journal: the true order of every change to every object. What clients were told, the
 * events, the history and the catalog are each held against it.
 */

const isAcknowledged = ({ status }: { status: number }) => status >= 200 && status < 300;
const isRefused = ({ status }: { status: number }) => status >= 400 && status < 500;

/** The states that a file went through, starting with its absence. */
function statesOf({ deployment }: Run, path: string) {
  const states = [{ at: -1, hash: undefined as string | undefined, by: undefined as unknown }];
  for (const [at, { key, bytes, by }] of deployment.storage.journal.entries()) {
    if (key !== keyOf(path)) continue;
    const hash = bytes && !asTombstone({ key, etag: '', bytes }) ? hashOf(bytes) : undefined;
    if (hash !== states.at(-1)?.hash) states.push({ at, hash, by });
  }
  return states;
}

function statesDuring(run: Run, path: string, from: number, to: number) {
  const states = statesOf(run, path).filter(({ at }) => at < to);
  return states.slice(states.findLastIndex(({ at }) => at < from));
}

function checkAttempt(run: Run, attempt: Attempt) {
  const { path, content, ifMatch, invocation, from, to } = attempt;
  const states = statesOf(run, path);
  const own = states.filter(({ by }) => by === invocation);
  const label = `${attempt.status} for ${path}, in ${from}-${to}`;
  if (isRefused(attempt) && !run.mix.meddles) expect(own, `a refused write changes nothing: ${label}`).toEqual([]);
  if (isAcknowledged(attempt)) {
    const hashes = statesDuring(run, path, from, to).map(({ hash }) => hash);
    expect(hashes, `an acknowledged write took effect: ${label}`).toContain(content && hashOf(content));
  }
  for (const state of ifMatch ? own : []) {
    expect(states[states.indexOf(state) - 1]?.hash, `If-Match held: ${label}`).toBe(ifMatch);
  }
  if (content) expect(own.every(({ hash }) => hash === hashOf(content)) || run.mix.meddles, label).toBe(true);
}

function checkReadings(run: Run) {
  for (const { path, status, text, etag, isAnonymous, from, to } of run.readings) {
    if (status === 503 || status === KILLED) continue;
    if (status === 200) expect(etag, 'a body has its own hash').toContain(hashOf(text));
    const earlier = run.attempts.filter((each) => each.path === path && isAcknowledged(each) && each.to < from);
    const states = statesOf(run, path);
    const written = states.findLast(({ by }) => earlier.some(({ invocation }) => invocation === by));
    const allowed = states.filter(({ at }) => at < to && (isAnonymous || at >= (written?.at ?? -1)));
    expect(
      allowed.map(({ hash }) => hash),
      `a read in ${from}-${to} shows a whole version of ${path}, and with a token no overwritten one`,
    ).toContain(status === 200 ? hashOf(text) : undefined);
  }
}

function checkEvents(run: Run, events: FeedEvent[], files: Record<string, string>) {
  for (const path of [...TOPICS, MAP, ...FOREIGN]) {
    const listed = events.filter((event) => event.path === path);
    const states = statesOf(run, path).slice(1);
    for (const [index, { action, hash }] of listed.entries()) {
      const before = listed[index - 1]?.hash;
      expect(hash, 'each event is a change').not.toBe(before);
      expect(action).toBe(hash === undefined ? 'deleted' : before === undefined ? 'created' : 'updated');
    }
    expect(listed.at(-1)?.hash, `the events of ${path} lead to its present state`).toBe(files[path]);
    if (run.mix.repeats || run.mix.meddles || FOREIGN.includes(path)) continue;
    // A delete that was not acknowledged may merge with the next write.
    const failed = run.attempts.filter((each) => !isAcknowledged(each)).map(({ invocation }) => invocation as unknown);
    const isSure = ({ hash, by }: (typeof states)[number]) => hash !== undefined || !failed.includes(by);
    let next = 0;
    for (const state of states) {
      if (next < listed.length && listed[next]?.hash === state.hash) next++;
      else expect(isSure(state), `the change of ${path} at ${state.at} is listed in its place`).toBe(false);
    }
    expect(next, `no event of ${path} is made up`).toBe(listed.length);
  }
}

async function checkHistory(run: Run) {
  const isolate = run.deployment.isolate();
  for (const path of [...TOPICS, MAP]) {
    const states = statesOf(run, path);
    // The one thing that can be lost: another tool's upload, between a tombstone and its removal.
    const isKept = (index: number) => states[index + 1]?.by && (states[index]?.by || !run.mix.meddles);
    const replaced = new Set(states.flatMap(({ hash }, index) => (hash && isKept(index) ? hash : [])));
    expect(await isolate.history(path)).toEqual(expect.arrayContaining([...replaced]));
    for (const hash of [...replaced].slice(0, 2)) {
      expect(hashOf((await isolate.get(`${FILES}/${path}?version=${hash}`)).text)).toBe(hash);
    }
  }
}

/** With no refresh: the log alone must have every write that was acknowledged. */
async function checkLastWrites(run: Run) {
  if (run.mix.meddles) return;
  const files = await run.deployment.isolate().files();
  for (const path of TOPICS) {
    const last = statesOf(run, path).at(-1);
    const attempt = run.attempts.find((each) => each.path === path && each.invocation === last?.by);
    if (attempt && isAcknowledged(attempt)) expect(files[path], `the last write of ${path} shows`).toBe(last?.hash);
  }
}

async function checkViews(run: Run) {
  const reference = run.deployment.fromNothing().isolate();
  for (const view of ['main.json', 'main/a.html', 'main/uses-names?resolve', 'topic.json']) {
    const { status, text } = await reference.visit(`${GROUP}/${view}`);
    for (const isolate of run.isolates) expect(await isolate.visit(`${GROUP}/${view}`)).toMatchObject({ status, text });
  }
  const [isolate = reference] = run.isolates;
  const names = (await isolate.get(`${GROUP}/main.json`)).json().items.map(({ name }: { name: string }) => name);
  for (const name of run.bookmarked) expect(names.filter((each: string) => each === `topic/${name}`)).toHaveLength(1);
  const { title } = (await isolate.get(`${GROUP}.json`)).json().settings;
  if (run.titles.some(isAcknowledged)) expect(run.titles.map((each) => each.title)).toContain(title);
}

/** The seed also chooses the platform, and how hostile the run is. */
export function runModel(seed: number) {
  const mix = { repeats: seed % 4 === 1, meddles: seed % 4 === 2, kills: seed % 3 ? 0.08 : 0 };
  const rules = { throttles: seed % 5 < 2, shortPages: true, stalls: 0.04, failures: seed % 3 ? 0.05 : 0 };
  return simulate({ seed, rules }, async (deployment) => {
    const run = new Run(deployment, mix);
    await run.start();
    for (let phase = 0; phase < 3; phase++) {
      await Promise.all(Array.from({ length: 5 }, () => run.client(6)));
      await checkLastWrites(run);
    }
    Object.assign(deployment.storage.rules, DEFAULT_RULES);
    await sleep(31_000);
    const isolate = deployment.isolate();
    await isolate.refresh();
    await sleep(2000);

    expect(run.statuses.filter((status) => status >= 500 && status !== 503)).toEqual([]);
    for (const attempt of run.attempts) checkAttempt(run, attempt);
    checkReadings(run);
    checkEvents(run, await isolate.events('?limit=40'), await isolate.files());
    await checkHistory(run);
    await deployment.expectCatalogAsFromNothing();
    await checkViews(run);
    return run;
  });
}
