import { createJiti } from 'jiti'
import { expect, inject, test } from 'vitest'
import { root } from '../../scripts/support/paths'
import { run } from '../../cli/support/processes'

const packed = inject('packedFiles')

/** A new folder or file has to be added either here or to "files" in package.json. */
const NOT_PACKED = /^(?:\.|docs\/|examples\/|scripts\/|tests\/|(?:Dockerfile|eslint\.config\.js|package-lock\.json|php(?:cs|unit)\.xml|tsconfig\.json|vitest\.config\.ts)$)/

test('the package holds no tests, docs or demo machinery', () => {
  expect(packed.filter(file => NOT_PACKED.test(file))).toEqual([])
})

test('the package holds everything else', async () => {
  const tracked = (await run('git', ['ls-files', '-z'], { cwd: root })).split('\0')
  expect(tracked.filter(file => file && !NOT_PACKED.test(file) && !packed.includes(file))).toEqual([])
})

test('plain Node gets every export of the client', async () => {
  const client = await createJiti(import.meta.url).import('../../shared/client/index.ts')
  const script = `console.log(JSON.stringify(Object.keys(await import('nuxt-platen/client'))))`
  expect(JSON.parse(await run(process.execPath, ['--input-type=module', '-e', script], { cwd: root }))).toEqual(Object.keys(client).sort())
})
