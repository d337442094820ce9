import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    globalSetup: ['test/support/fresh-kernels.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Only against hangs. A test that starts the program ten times is slow on a busy machine, and not wrong.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The slow tests wait on real time rather than compute, so they overlap well even on two cores.
    maxWorkers: 4,
    projects: [
      // The tests of drivers and kernels replace modules. The others share a process, so that the code is loaded and compiled once.
      { extends: true, test: { name: 'isolated', include: ['test/{hal,dsp/kernels}/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'shared',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{hal,dsp/kernels,kernel,arm,endurance,package}/**'],
          isolate: false,
        },
      },
    ],
  },
});
