import { existsSync, readFileSync } from 'node:fs'
import { cp, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, inject, onTestFinished, test } from 'vitest'
import { startModel } from '../../scripts/freshness/model'
import { root } from '../../scripts/support/paths'

let model, edits
beforeAll(async () => {
  model = await startModel(join(inject('scratch'), 'model'), inject('entry'), 1)
  // PHP in WebAssembly is ten times slower.
  edits = await model.wordpress.php(`return str_contains( php_uname(), 'Emscripten' );`) ? 3 : 6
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

/** Each takes one statement out of the installed plugin. */
test.each([
  ['a user\'s name', 'changes/class-user-changes.php', `Changes::listen( 'profile_update'`, 'user name'],
  ['private posts', 'changes/class-post-purges.php', `Source_Changes::current()->changed( 'type'`, 'private meta'],
  ['reads of get_post()', 'tagging/class-answer-tags.php', 'Object_Reads::register', 'first private post'],
  ['reads in SQL', 'tagging/class-answer-tags.php', 'Sql_Reads::register', 'redirect rule'],
  ['writes in SQL', 'changes/class-listeners.php', '( new Sql_Changes', 'post in SQL'],
  ['transients', 'tagging/class-option-reads.php', '$this->cached->option', 'set a transient'],
  ['options read at load', 'changes/class-option-changes.php', '$this->loaded_early[ $name ] =', 'option read at load'],
])('the model finds stale pages when the plugin does not follow %s', (_, file, statement, edit) => expectStaleWithout(file, statement, edit))

test.each([
  ['reads of', 'tagging/class-answer-tags.php', '$this->cached->register'],
  ['writes to', 'changes/class-listeners.php', '( new Cached_Changes'],
])('the model finds stale pages when the plugin does not follow %s the object cache', async (_, file, statement) => {
  await cp(join(root, 'tests/fixtures/object-cache.php'), join(model.wordpress.wordpressDir, 'wp-content/object-cache.php'))
  await expectStaleWithout(file, statement, 'cached row')
})

async function expectStaleWithout(name, statement, edit) {
  const file = join(model.wordpress.wordpressDir, 'wp-content/mu-plugins/platen', name)
  const code = readFileSync(file, 'utf8')
  expect(code).toContain(statement)
  onTestFinished(() => writeFile(file, code))
  await writeFile(file, code.replace(statement, () => `if ( false ) ${statement}`))
  await model.step('purge everything')
  let stale = []
  // An edit may pick a post that no page shows.
  for (let tries = 0; tries < 4 && stale.length === 0; tries++) ({ stale } = await model.step(edit))
  expect(stale).not.toEqual([])
}
