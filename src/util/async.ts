export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Waits longer after each attempt, and by a random share, so that concurrent callers spread out. */
export function backoff(attempt: number, firstMilliseconds: number, mostMilliseconds: number): Promise<void> {
  return sleep(Math.min(firstMilliseconds * 2 ** attempt, mostMilliseconds) * (0.5 + Math.random() / 2));
}

/** Workers keep six connections open at a time; a few more in the queue keep those busy. */
const AT_ONCE = 8;

/** `Promise.all`, a few at a time. After a failure nothing new starts, and it rejects once the rest have settled. */
export async function mapInParallel<In, Out>(items: readonly In[], work: (item: In) => Promise<Out>): Promise<Out[]> {
  const results = new Array<Out>(items.length);
  const failures: unknown[] = [];
  const queue = items.entries();
  const lane = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (failures.length) return;
      try {
        results[index] = await work(item);
      } catch (error) {
        failures.push(error);
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(AT_ONCE, items.length) }, lane));
  if (failures.length) throw failures[0];
  return results;
}
