import { rm, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { wordpressSetting } from '../cli/addresses'
import { reportParity } from '../cli/parity/report'
import { comparedWordPress, runningFrontEnd, SITE_FLAGS } from '../cli/parity/sites'
import { loadEnvFile } from '../cli/support/env-file'
import { startFrontEnd } from '../cli/support/front-end'
import { freePort } from '../cli/support/ports'
import { stopChildrenOnSignal } from '../cli/support/processes'
import { seedDemo } from './demo-content/seed'
import { buildFrontEnd } from './support/build'
import { resolveLocalhosts } from './support/localhosts'
import { lockSite } from './support/lock'
import { root, workDir } from './support/paths'
import { startWordPress } from './wordpress/embedded'
import type { WordPress } from './wordpress/embedded'
import { importExport, readExport } from './wordpress/import'
import { giveOtherHost, layOutAsBedrock } from './wordpress/layouts'
import { makeNetwork } from './wordpress/network'

stopChildrenOnSignal(130)
loadEnvFile(join(root, '.env'))

const { values } = parseArgs({
  options: {
    ...SITE_FLAGS,
    'import': { type: 'string', multiple: true },
    'layout': { type: 'string', multiple: true },
    'permalinks': { type: 'string', multiple: true },
    'without-plugin': { type: 'boolean' },
  },
})
let differences = 0

const LAYOUTS = ['base', 'subdirectory', 'bedrock', 'internal', 'network']
const layouts = new Set(values.layout)
const unknown = [...layouts].find(name => !LAYOUTS.includes(name))
if (unknown) throw new Error(`There is no layout "${unknown}". Choose among ${LAYOUTS.join(', ')}.`)

/** Hides the plugin's routes from the front end alone. The check needs them for its seeds, and the plugin for the theme's ids. */
const HIDE_PLUGIN = `<?php
if ( isset( $_GET['_platen'], $_GET['rest_route'] ) ) {
  unset( $_GET['_platen'] );
  $_GET['rest_route'] = str_replace( '/platen/v1/', '/hidden/v1/', $_GET['rest_route'] );
}
`

async function compare(label: string, wordpressUrl: string, frontEndUrl?: string): Promise<void> {
  const settings = { NUXT_WORDPRESS_URL: wordpressUrl, NUXT_WORDPRESS_TIMEOUT: '60', ...layouts.has('base') && { NUXT_APP_BASE_URL: '/front/' } }
  const own = frontEndUrl ? undefined : await startFrontEnd(await buildFrontEnd(), settings)
  differences += await reportParity(label, wordpressUrl, frontEndUrl ?? own!.url, { isStatic: values.static })
  console.log()
  await own?.stop()
}

/** Each of three sites has the demo's content, and one front end serves them all. */
async function compareNetwork(wordpress: WordPress): Promise<void> {
  const port = await freePort()
  const network = await makeNetwork(wordpress, { PLATEN_FRONTEND_URL: `http://localhost:${port}` })
  const sites = [network.main, await network.addSite('/two'), await network.addSite('three.localhost')]
  for (const { url, php } of sites.slice(1)) await seedDemo({ ...wordpress, url, php })
  resolveLocalhosts()
  const settings = { NUXT_WORDPRESS_URL: network.main.url, NUXT_WORDPRESS_SECRET: wordpress.secret, NUXT_WORDPRESS_TIMEOUT: '60' }
  const frontEnd = await startFrontEnd(await buildFrontEnd(), settings, port)
  for (const { url } of sites) await compare(url, url, url.replace(/:\d+/, `:${port}`))
  await frontEnd.stop()
}

const running = runningFrontEnd(values)
const isEmbedded = Boolean(values.import || values.layout || values.permalinks || values['without-plugin'])
const given = values.wordpress ?? (isEmbedded ? undefined : wordpressSetting())
if (given) {
  if (isEmbedded) throw new Error('--import, --layout, --permalinks and --without-plugin are for the embedded WordPress, and do not go with --wordpress.')
  const wordpressUrl = comparedWordPress(values)
  await compare(wordpressUrl, wordpressUrl, running)
}
else {
  if (running) throw new Error('--front-end needs --wordpress, the site that it shows.')
  const files = (values.import ?? []).map(file => resolve(process.env.INIT_CWD ?? '.', file))
  const exports = await Promise.all(files.map(readExport))
  const dir = join(workDir, 'sites/parity')
  lockSite(dir)
  await rm(dir, { recursive: true, force: true })
  const basePath = layouts.has('bedrock') ? '/wp' : layouts.has('subdirectory') ? '/blog' : ''
  const wordpress = await startWordPress({ dir, basePath, frontEndUrl: '', stack: layouts.has('network') ? { php: 'fpm' } : {}, seed: files.length > 0 ? undefined : seedDemo })
  // An export has no theme of its own, and this is the quickest of those that come with WordPress.
  if (files.length > 0) await wordpress.php(`switch_theme( 'twentytwentythree' );`)
  for (const [at, xml] of exports.entries()) await importExport(wordpress, xml, files[at]!)
  // Must-use plugins load in the order of their names.
  if (values['without-plugin']) await writeFile(join(wordpress.wordpressDir, 'wp-content/mu-plugins/hide-platen.php'), HIDE_PLUGIN)
  const constants = layouts.has('bedrock') ? await layOutAsBedrock(wordpress) : {}
  if (layouts.has('internal')) await giveOtherHost(wordpress, constants)

  if (layouts.has('network')) await compareNetwork(wordpress)

  for (const structure of layouts.has('network') ? [] : values.permalinks ?? ['/%postname%/']) {
    await wordpress.php(`update_option( 'permalink_structure', $args ); delete_option( 'rewrite_rules' );`, structure === 'plain' ? '' : structure)
    await compare(`the site with ${structure} permalinks${values['without-plugin'] ? ', without the plugin' : ''}`, wordpress.url)
  }
  await wordpress.stop()
}
process.exit(differences > 0 ? 1 : 0)
