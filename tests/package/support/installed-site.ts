import { mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { afterAll, beforeAll, inject } from 'vitest'
import { parseEnvFile } from '../../../cli/support/env-file'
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

/** Follows the guide from nothing to a running build, with a WordPress of its own. */
export function useInstalledSite({ nuxt, source, appFolder = '', nodeFolder = async () => dirname(process.execPath) }) {
  const site = {
    appFolder,
    dir: join(inject('scratch'), `nuxt-${nuxt}`),
    get: path => send(site.url, path),
    async write(path, text) {
      const file = join(site.dir, APP_FILE.test(path) ? appFolder : '', path)
      await mkdir(dirname(file), { recursive: true })
      await writeFile(file, text)
    },
  }

  beforeAll(async () => {
    const port = await freePort()
    site.url = `http://${LOOPBACK}:${port}`
    const wordpress = site.wordpress = await startWordPress({ dir: `${site.dir}-wordpress`, frontEndUrl: site.url, seed })
    await rm(join(wordpress.wordpressDir, 'wp-content/mu-plugins'), { recursive: true })

    const node = await nodeFolder()
    const swaps = { './nuxt-platen-0.1.0.tgz': source === 'tarball' ? `./${basename(inject(source))}` : inject(source), 'my-site': basename(site.dir), 'https://cms.example.com': wordpress.url }
    const init = [...guideCommand('npx --package', swaps), ...nuxt === 4 ? ['--nuxt', '4'] : []]
    site.initOutput = await createShell(inject('scratch'), node).run(init, { npm_config_yes: 'true' })

    const shell = site.shell = createShell(site.dir, node)
    await shell.run(guideCommand('npm install'))
    await shell.run(guideCommand('npx platen eject singular'))
    await shell.run(guideCommand('npx platen eject PostByline'))
    for (const [path, text] of Object.entries({ ...guideFiles, ...extraFiles })) await site.write(path, text)
    await shell.run(guideCommand('npm run build'))

    await shell.run(guideCommand('npx platen plugin', { '/var/www/wordpress': wordpress.wordpressDir }))
    await wordpress.configure({ PLATEN_SECRET: parseEnvFile(await readFile(join(site.dir, '.env'))).NUXT_WORDPRESS_SECRET })

    // Without the journal, only a webhook can purge. The timeout is for PHP in WebAssembly.
    site.server = shell.start(guideCommand('npm start'), { PORT: String(port), NUXT_JOURNAL_INTERVAL: '3600', NUXT_WORDPRESS_TIMEOUT: '120' })
    await waitForServer(site.server, `${site.url}/api/health`, 'The site')
  })

  afterAll(() => Promise.all([site.server?.stop(), site.wordpress?.stop()]))
  return site
}
