import { expect, it } from 'vitest';
import { hashOf } from '../support/deployment.js';
import { effort, IS_THOROUGH } from '../support/thorough.js';
import { runModel } from './invariants.js';

/** `SEEDS=1-500` runs more. */
const [first = 1, last = first] = (process.env.SEEDS ?? `1-${effort(1, 6)}`).split('-').map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);

it.each(seeds)('loses nothing among concurrent clients, other tools and faults (seed %i)', async (seed) => {
  const { attempts } = await runModel(seed);
  expect(attempts.filter(({ status }) => status >= 200 && status < 300).length).toBeGreaterThan(5);
});

it.runIf(IS_THOROUGH)('runs the same way for the same seed', async () => {
  const journalOf = async () =>
    (await runModel(2)).deployment.storage.journal.map(({ key, bytes }) => `${key} ${hashOf(bytes ?? '')}`);
  expect(await journalOf()).toEqual(await journalOf());
});
