import { parseCLI } from 'vitest/node'

/** Whether the command line names only other projects, or only files in other folders. */
function isLeftOut() {
  const { filter, options } = parseCLI(['vitest', ...process.argv.slice(2)], { allowUnknownOptions: true })
  const namesOnly = (given, pattern) => given.length > 0 && given.every(name => pattern.test(name))
  return namesOnly([options.project ?? []].flat(), /^(?!nuxt$)\w+$/) || namesOnly(filter, /^tests\/(?!nuxt\/)\w+\//)
}

/** Vitest sets up every project before it filters them, and this one loads Nuxt, which takes seconds. */
export async function nuxtProject() {
  const test = { name: 'nuxt', include: ['tests/nuxt/*.test.ts'], testTimeout: 30_000, hookTimeout: 120_000 }
  if (isLeftOut()) return { test }

  const { defineVitestProject } = await import('@nuxt/test-utils/config')
  // Nuxt empties its build folder, and a build or a type check may be reading `.nuxt/`.
  const overrides = { buildDir: 'node_modules/.cache/platen/component-tests' }
  return defineVitestProject({ test: { ...test, environmentOptions: { nuxt: { overrides } } } })
}
