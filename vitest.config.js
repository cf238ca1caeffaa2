import { defineConfig } from 'vitest/config';

const BROWSER = 'test/**/*.browser.test.ts';
const INSTALL = 'test/install/**/*.test.ts';
/** These replace a module or a global, so each needs a process of its own. */
const MOCKING = [
  'test/eslint/plugin.test.ts',
  'test/fix/{apply,recover}.test.ts',
  'test/runtime/token-storage.test.ts',
  'test/source/time-limit.test.ts',
];

const suite = (name, seconds, files) => ({
  test: { name, testTimeout: seconds * 1000, hookTimeout: seconds * 1000, ...files },
});

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    projects: [
      // Loading the source afresh for each file would take a third of the time.
      suite('unit', 120, { include: ['test/**/*.test.ts'], exclude: [BROWSER, INSTALL, ...MOCKING], isolate: false }),
      suite('mocking', 120, { include: MOCKING }),
      // Browsers side by side starve each other on a small machine.
      suite('browser', 180, { include: [BROWSER], fileParallelism: false }),
      suite('firefox', 180, {
        include: ['test/runtime/*.browser.test.ts'],
        env: { HELPER_BROWSER: 'firefox' },
        fileParallelism: false,
      }),
      suite('install', 600, { include: [INSTALL], fileParallelism: false }),
    ],
  },
});
