/** `npm test` keeps long runs short, and skips the largest cases. `THOROUGH=1 npm test`, as in CI, runs all in full. */
export const IS_THOROUGH = process.env.THOROUGH === '1';

/** A number of runs, or a size. */
export const effort = (quick: number, thorough: number) => (IS_THOROUGH ? thorough : quick);

/** All the cases in a thorough run, else one. Tests that pass different turns cover them all between them. */
export const inTurn = <T>(cases: readonly T[], turn: number) => (IS_THOROUGH ? cases : [cases[turn % cases.length]]);
