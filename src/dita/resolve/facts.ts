import type { Profile } from '../conditions/profile.js';
import { type Location, locate } from '../locate.js';
import { type FileFacts, QUESTIONS, type World } from './questions.js';

type Name = keyof typeof QUESTIONS;
type Arguments<N extends Name> = (typeof QUESTIONS)[N] extends (world: World, ...rest: infer A) => unknown ? A : never;
type Question = (world: World, ...rest: string[]) => unknown;

const BY_INITIAL = new Map<string, Question>(Object.entries(QUESTIONS).map(([name, ask]) => [name.charAt(0), ask]));
const MAX_ARGUMENTS = 4;

/** The question's initial, then its arguments between bars, without the empty ones at the end. */
function inputOf(name: Name, values: readonly string[]): string {
  const escaped = values.map((value) => (/[%|]/.test(value) ? value.replace(/[%|]/g, encodeURIComponent) : value));
  while (escaped.at(-1) === '') escaped.pop();
  return name.charAt(0) + escaped.join('|');
}

/** The present answer to a question that `Facts` recorded. */
export function replay(world: World, input: string): unknown {
  const values = input.slice(1).split('|');
  const rest = Array.from({ length: MAX_ARGUMENTS }, (_, at) =>
    (values[at] ?? '').replace(/%25|%7C/g, decodeURIComponent),
  );
  return BY_INITIAL.get(input.charAt(0))?.(world, ...rest);
}

/** The only way by which a resolution learns about the project and the map. It records what was asked. */
export class Facts {
  private readonly answers = new Map<string, unknown>();

  constructor(private readonly world: World) {}

  get inputs(): string[] {
    return [...this.answers.keys()];
  }

  ask<N extends Name>(name: N, ...values: Arguments<N> & string[]): ReturnType<(typeof QUESTIONS)[N]> {
    const input = inputOf(name, values);
    if (!this.answers.has(input)) this.answers.set(input, (QUESTIONS[name] as Question)(this.world, ...values));
    return this.answers.get(input) as ReturnType<(typeof QUESTIONS)[N]>;
  }

  /** Also finds the names that `copy-to` and branch filters make. */
  locate(from: string, href: string): Location & { file?: FileFacts } {
    let file: FileFacts | undefined;
    const find = (path: string) => {
      file = this.ask('file', path);
      return file?.path;
    };
    const location = locate({ find }, from, href);
    if (!location.found) return location;
    file ??= this.ask('file', location.path);
    return { ...location, file, caseDiffers: location.caseDiffers && file?.page === undefined };
  }

  profileOf(branch: string): Profile {
    this.ask('rules', branch);
    return this.world.model.rulesOf(branch).profile;
  }
}
