import { join } from 'node:path'
import { wordpressSetting } from '../cli/addresses'
import { loadEnvFile } from '../cli/support/env-file'
import { LOOPBACK } from '../cli/support/ports'
import { start, stopChildrenOnSignal } from '../cli/support/processes'
import { readDetachedSettings } from '../server/settings/detached'
import { nuxtBin } from './support/build'
import { root } from './support/paths'
import { printAddresses, readLocalOptions, startLocalSite } from './wordpress/local-site'

stopChildrenOnSignal(0)
loadEnvFile(join(root, '.env'))

const options = await readLocalOptions()
const env = { ...process.env }
if (wordpressSetting()) {
  if (options.importFile || options.reset) throw new Error('--import and --reset are for the embedded WordPress, but NUXT_WORDPRESS_URL is set.')
  // Its webhooks are unlikely to reach this machine.
  env.NUXT_CACHE_MAX_AGE ||= '2'
}
else {
  const url = `http://${LOOPBACK}:${options.port}`
  const wordpress = await startLocalSite(options, url)
  Object.assign(env, { NUXT_WORDPRESS_URL: wordpress.url, NUXT_WORDPRESS_SECRET: wordpress.secret })
  printAddresses(wordpress, url)
}
// Nuxt's dev server would stay up with a bad setting, and report it only in the browser.
readDetachedSettings(env)

const args = [nuxtBin, 'dev', '--host', LOOPBACK, '--port', String(options.port)]
process.exit(await start(process.execPath, args, { cwd: root, env, stdio: ['ignore', 'inherit', 'inherit'] }).exited)
