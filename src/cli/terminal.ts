const BAR_WIDTH = 24;
const REDRAW_MS = 80;
const PLAIN_LINE_MS = 2000;
const CLEAR_LINE = '\r\u001b[K';

let isBarShown = false;

/** File names and messages come from authors and servers, and must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => (character === '\n' ? character : '\uFFFD'));
}

function clearBar(): void {
  if (isBarShown) process.stderr.write(CLEAR_LINE);
  isBarShown = false;
}

/** A line for the person at the terminal, on standard error. */
export function say(line: string): void {
  clearBar();
  console.error(printable(line));
}

/** A line of a command's result, on standard output. */
export function report(line: string): void {
  clearBar();
  console.log(printable(line));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function drawBar(label: string, done: number, total: number): void {
  const bar = '█'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
  process.stderr.write(CLEAR_LINE + `${label} ${bar} ${done}/${total}`.slice(0, (process.stderr.columns || 80) - 1));
  isBarShown = true;
}

/** A bar on a terminal, and elsewhere a line at the start, the end and every few seconds. Call the result to advance. */
export function progress(label: string, total: number): (steps?: number) => void {
  const isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  let done = 0;
  let shownAt = -Infinity;
  const advance = (steps = 1): void => {
    done += steps;
    if (done < total && performance.now() - shownAt < (isTerminal ? REDRAW_MS : PLAIN_LINE_MS)) return;
    shownAt = performance.now();
    if (isTerminal && done < total) drawBar(label, done, total);
    else say(`${label} ${done}/${total}`);
  };
  if (total > 0) advance(0);
  return advance;
}
