import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import { expect } from 'vitest'
import { root } from '../../../scripts/support/paths'
import { launch } from '../../support/site'

/** Copies today's plugin over the installed one and deletes nothing, as an upload by FTP does. */
export function upgradePlugin(site) {
  return cp(join(root, 'wordpress-plugin'), join(site.wordpress.wordpressDir, 'wp-content/mu-plugins'), { recursive: true })
}

/** Puts today's front end in the place of the site's, at the same public address. */
export async function upgradeFrontEnd(site) {
  await site.frontEnd.stop()
  site.frontEnd = await launch('entry', site.settings)
  await expect.poll(async () => (await site.get('/api/health')).json.journal.state).toBe('ok')
}
