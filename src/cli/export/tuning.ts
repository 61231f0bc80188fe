import { setFlagsFromString } from 'node:v8';

/** V8's defaults suit a process that runs for long. In a few seconds, deep inlining does not earn back its compilation. */
export function tuneForOneRun(): void {
  setFlagsFromString('--max-inlined-bytecode-size=40');
}

/** The sources' trees live on, and V8 does well to notice. It must not conclude the same of the pages' trees. */
export function tuneForPages(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}
