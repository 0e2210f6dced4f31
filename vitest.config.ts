import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // Tests spend much of their time waiting for a server or a browser, so two cores can carry three.
    maxWorkers: 3,
    // Limits against a hang, wide enough for a busy machine. Speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
