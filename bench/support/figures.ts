export interface Figure {
  what: string;
  value: string;
  target?: string;
  met?: boolean;
}

/** DITA-OT 4.4, html5, on the specification and this kind of machine: the faster of two stated runs. */
export const DITA_OT = { seconds: 61, megabytes: 1500 };

export function percentile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(samples.length * share))];
}

export const median = (samples: readonly number[]): number => percentile(samples, 0.5);

export async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** One after another. */
export async function repeat<T>(count: number, work: (index: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let index = 0; index < count; index++) results.push(await work(index));
  return results;
}

export function rounded(value: number): string {
  return value.toLocaleString('en', { maximumFractionDigits: value < 2 ? 2 : value < 20 ? 1 : 0 });
}

export function tableRow({ what, value, target = '', met }: Figure): string {
  return `| ${what} | ${value} | ${target}${met === false ? ' (missed)' : ''} |`;
}
