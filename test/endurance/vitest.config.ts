import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/endurance/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    testTimeout: 900_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Tests that are marked as concurrent mostly wait.
    maxConcurrency: 20,
  },
});
