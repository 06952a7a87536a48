import { mkdir, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, inject } from 'vitest'
import { freePort, LOOPBACK } from '../../../cli/support/ports'
import { waitForServer } from '../../../cli/support/processes'
import { startWordPress } from '../../../scripts/wordpress/embedded'
import { send } from '../../support/http'
import { extraFiles } from './extra-files'
import { guideCommand, guideFiles } from './guide'
import { createShell } from './shell'

const APP_FILE = /^(?:(?:assets|components|layouts|pages|plugins)\/|app\.config)/

const seed = wordpress => wordpress.php(`
  wp_insert_post( array( 'post_title' => 'First light', 'post_content' => '<p>Tea &amp; toast.</p>', 'post_status' => 'publish', 'post_author' => 1 ) );
  wp_insert_post( array( 'post_title' => 'About', 'post_type' => 'page', 'post_status' => 'publish', 'post_author' => 1 ) );
`)

/** Follows the guide from an empty folder to a running build, with a WordPress of its own. */
export function useInstalledSite({ nuxt, source, appFolder = '', nodeFolder = async () => dirname(process.execPath) }) {
  const site = {
    dir: join(inject('scratch'), `nuxt-${nuxt}`),
    get: path => send(site.url, path),
    async write(path, text) {
      const file = join(site.dir, APP_FILE.test(path) ? appFolder : '', path)
      await mkdir(dirname(file), { recursive: true })
      await writeFile(file, text)
    },
  }

  beforeAll(async () => {
    await mkdir(site.dir)
    const shell = site.shell = createShell(site.dir, await nodeFolder())
    for (const command of ['npm init', 'npm pkg set']) await shell.run(guideCommand(command))
    await shell.run(guideCommand('npm install nuxt', { 'nuxt@3': `nuxt@${nuxt}`, '../platen/nuxt-platen-0.1.0.tgz': inject(source) }))
    for (const [path, text] of Object.entries({ ...guideFiles, ...extraFiles })) await site.write(path, text)
    await shell.run(guideCommand('npx nuxt build'))

    const port = await freePort()
    site.url = `http://${LOOPBACK}:${port}`
    const wordpress = site.wordpress = await startWordPress({ dir: `${site.dir}-wordpress`, frontEndUrl: site.url, seed })
    await rm(join(wordpress.wordpressDir, 'wp-content/mu-plugins/platen'), { recursive: true })
    await shell.run(guideCommand('npx platen plugin', { '/var/www/wordpress': wordpress.wordpressDir }))

    const secret = (await shell.run(guideCommand('npx platen secret'))).trim()
    await wordpress.configure({ PLATEN_SECRET: secret })
    await site.write('.env', guideFiles['.env'].replace('https://cms.example.com', wordpress.url).replace('whsec_…', secret))

    // Without the journal, only a webhook can purge. The timeout is for PHP in WebAssembly.
    site.server = shell.start(guideCommand('node --env-file=.env .output'), { PORT: String(port), NUXT_JOURNAL_INTERVAL: '3600', NUXT_WORDPRESS_TIMEOUT: '120' })
    await waitForServer(site.server, `${site.url}/api/health`, 'The site')
  })

  afterAll(() => Promise.all([site.server?.stop(), site.wordpress?.stop()]))
  return site
}
