import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import { root } from '../../support/paths'
import type { WordPress } from '../../wordpress/embedded'
import { installPolylang } from '../../wordpress/polylang'
import { taskFile } from '../../wordpress/task'

const OPENING = Object.entries({ 'translate a term': 3, 'publish a translation': 6, 'a language\'s menu': 5, 'translated string': 2, 'switcher widget': 1 })

/** Gives the model's site three languages with the real Polylang, some translations, and the edits and URLs that go with them. */
export async function addLanguages(wordpress: WordPress, seed: number): Promise<void> {
  await installPolylang(wordpress)
  await cp(join(root, 'scripts/freshness/languages/edits.php'), join(wordpress.wordpressDir, 'wp-content/mu-plugins/model-languages.php'))
  await wordpress.php(await taskFile('freshness/languages/seed.php'))
  const edit = await taskFile('freshness/edit.php')
  for (const [name, times] of OPENING) {
    for (let made = 0; made < times; made++) await wordpress.php(edit, { seed: `${seed} ${name} ${made}`, name })
  }
}
