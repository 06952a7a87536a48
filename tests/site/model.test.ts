import { existsSync, readFileSync } from 'node:fs'
import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, inject, onTestFinished, test } from 'vitest'
import { startModel } from '../../scripts/freshness/model'

let model, edits
beforeAll(async () => {
  model = await startModel(join(inject('scratch'), 'model'), inject('entry'), 1)
  // PHP in WebAssembly is ten times slower.
  edits = await model.wordpress.php(`return str_contains( php_uname(), 'Emscripten' );`) ? 3 : 12
})
afterAll(() => model?.stop())

test('after each of a run of random edits, every page equals an uncached render', { timeout: 600_000 }, async () => {
  const outcomes = []
  while (outcomes.length < edits) outcomes.push(await model.step())
  expect(outcomes.filter(({ stale }) => stale.length > 0)).toEqual([])
  // Otherwise nothing was compared that could have been stale.
  expect(outcomes.reduce((kept, { cached, purged }) => kept + cached - purged, 0)).toBeGreaterThan(edits * 5)

  const log = join(model.wordpress.dir, 'debug.log')
  expect(existsSync(log) ? readFileSync(log, 'utf8') : '').not.toContain('mu-plugins/platen')
})

test('noise purges nothing', async () => expect(await model.step('noise')).toMatchObject({ purged: 0, stale: [] }))

test('the model finds the stale pages when a hook is removed', async () => {
  const file = join(model.wordpress.wordpressDir, 'wp-content/mu-plugins/zz.php')
  await writeFile(file, `<?php remove_all_actions( 'profile_update' );`)
  onTestFinished(() => rm(file))
  expect((await model.step('user name')).stale).not.toEqual([])
})
