import { setFlagsFromString } from 'node:v8';

/** After this many pages, a run is no short one. */
export const MOST_PAGES_OF_SHORT_RUN = 100;

/** V8's defaults suit a process that runs for long. In a few seconds, deep inlining does not earn back its compilation. */
export function tuneForOneRun(): void {
  setFlagsFromString('--max-inlined-bytecode-size=40');
}

/** The sources' trees live on, and V8 does well to notice. It must not conclude the same of the pages' trees. */
export function tuneForPages(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}

/** Within a second, neither a larger young generation nor early optimization earns back the memory that it maps. */
export function tuneForShortRun(isShort: boolean): void {
  setFlagsFromString(`--semi-space-growth-factor=${isShort ? 1 : 2}`);
  // Later versions do not have this flag, and would say so.
  if (process.version.startsWith('v20.')) setFlagsFromString(`--interrupt-budget=${isShort ? 600_000 : 67_584}`);
}
