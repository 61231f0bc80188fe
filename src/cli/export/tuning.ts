import { readdirSync } from 'node:fs';
import { availableParallelism, constants, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Node starts this many for V8's compiler and collector, whatever the machine. */
const HELPER_THREADS = 4;

/** With too few cores, the helpers would take turns with the export itself. Linux gives each thread its own priority. */
function putMainThreadFirst(): void {
  if (process.platform !== 'linux' || availableParallelism() > HELPER_THREADS) return;
  try {
    for (const thread of readdirSync('/proc/self/task').map(Number))
      if (thread !== process.pid) setPriority(thread, constants.priority.PRIORITY_LOW);
  } catch {
    // A sandbox may forbid either call, which only costs time.
  }
}

/** V8's defaults suit a process that runs for long. In a few seconds, deep inlining does not earn back its compilation. */
export function tuneForOneRun(): void {
  setFlagsFromString('--max-inlined-bytecode-size=40');
  putMainThreadFirst();
}

/** The sources' trees live on, and V8 does well to notice. It must not conclude the same of the pages' trees. */
export function tuneForPages(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}
