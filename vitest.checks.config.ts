import { defineConfig } from 'vitest/config';

/** Checks that need more than Node: the corpus, Ceph or Chromium. `.ci/run` installs those and runs these. */
export default defineConfig({
  test: { include: ['test/**/*.check.ts'], testTimeout: 900_000, hookTimeout: 300_000, fileParallelism: false },
});
