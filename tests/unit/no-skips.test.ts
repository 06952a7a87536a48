import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { start } from '../../cli/support/processes'
import { root, workDir } from '../../scripts/support/paths'

/** Runs one test file with the project's own reporters. */
async function runVitest(tests, noSkips) {
  await mkdir(workDir, { recursive: true })
  const dir = await mkdtemp(join(workDir, 'skips-'))
  onTestFinished(() => rm(dir, { recursive: true }))
  await writeFile(join(dir, 'vitest.config.mjs'), `import config from '../../vitest.config'
    const { projects, ...test } = config.test
    export default { test: { ...test, globals: true } }`)
  await writeFile(join(dir, 'planted.test.js'), `test('runs', () => {})\n${tests}`)
  const env = { ...process.env, PLATEN_NO_SKIPS: noSkips }
  const vitest = start(process.execPath, [join(root, 'node_modules/vitest/vitest.mjs'), 'run'], { cwd: dir, env })
  return { code: await vitest.exited, named: [...vitest.output().matchAll(/^ {2}planted\.test\.js > (.*)/gm)].map(match => match[1]) }
}

const PLANTED = `
  test.skip('skipped', () => {})
  test.todo('to do')
  test('gives up', ({ skip }) => skip())
  describe.skipIf(true)('a suite', () => test('within', () => {}))
  describe.todo('a suite to do')`

test('with PLATEN_NO_SKIPS, a run fails and names each test that did not run', async () => {
  expect(await runVitest(PLANTED, '1')).toEqual({ code: 1, named: ['skipped', 'to do', 'gives up', 'a suite > within', 'a suite to do'] })
})

test('a run passes when nothing is skipped, or when the variable is not set', async () => {
  expect([await runVitest('', '1'), await runVitest(PLANTED, '')]).toEqual(Array(2).fill({ code: 0, named: [] }))
})
