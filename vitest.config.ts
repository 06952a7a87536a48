import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { nuxtProject } from './tests/nuxt/support/project.ts'
import { noSkips } from './tests/support/no-skips.ts'

/** Real WordPress, the production build and a real browser. */
const onSite = {
  globalSetup: 'tests/support/set-up.ts',
  // Generous, for PHP in WebAssembly.
  testTimeout: 150_000,
  hookTimeout: 300_000,
  expect: { poll: { timeout: 30_000 } },
}

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['tests/unit/**/*.test.ts'], testTimeout: 30_000 } },
      // Components and composables, in Nuxt's own runtime on happy-dom.
      nuxtProject,
      { test: { name: 'site', include: ['tests/{site,browser}/**/*.test.ts'], ...onSite } },
      // The same, for what makes a build of its own, drives the block editor, or visits a whole site.
      { test: { name: 'long', include: ['tests/long/*.test.ts'], ...onSite, testTimeout: 400_000 } },
      {
        // Sites that install Platen as its users do.
        test: {
          name: 'package',
          include: ['tests/package/*.test.ts'],
          globalSetup: 'tests/package/support/set-up.ts',
          testTimeout: 900_000,
          hookTimeout: 1_800_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
      {
        // Earlier releases, from git history, beside the working copy.
        test: {
          name: 'release',
          include: ['tests/release/*.test.ts'],
          globalSetup: 'tests/release/support/set-up.ts',
          testTimeout: 150_000,
          hookTimeout: 300_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
      {
        // Other people's plugins, from the folder that PLATEN_PLUGINS names.
        test: {
          name: 'plugins',
          include: ['tests/plugins/*.test.ts'],
          globalSetup: ['tests/plugins/support/set-up.ts', 'tests/support/set-up.ts'],
          testTimeout: 600_000,
          hookTimeout: 900_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
    globalSetup: fileURLToPath(new URL('tests/support/live-services.ts', import.meta.url)),
    // On two cores too, as many tests wait for timers and browsers.
    maxWorkers: 3,
    ...process.env.PLATEN_NO_SKIPS && { reporters: ['default', noSkips] },
  },
})
