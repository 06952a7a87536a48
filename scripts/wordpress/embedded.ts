import { randomBytes } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { freePort, LOOPBACK } from '../support/ports'
import { waitForServer } from '../support/processes'
import type { Process } from '../support/processes'
import { step } from '../support/progress'
import { writeConfig } from './config'
import type { Constants } from './config'
import { copyPlugin, copyWordPress, downloadWordPress } from './files'
import { choosePhp } from './php'
import { runTask, taskFile } from './task'

export interface WordPressOptions {
  /** Holds the site: its files, database and log. What is there is kept. */
  dir: string
  /** Where the plugin sends its webhooks. */
  frontEndUrl: string
  port?: number
  /** A subdirectory to serve WordPress from, such as `/blog`. */
  basePath?: string
  /** Fills a newly installed site. It runs again from scratch when it did not finish. */
  seed?: (wordpress: WordPress) => Promise<void>
}

export interface WordPress extends Process {
  url: string
  /** The site's folder, which PHP knows as `EMBEDDED_SITE_DIR`. */
  dir: string
  /** The folder that holds wp-config.php. */
  wordpressDir: string
  user: string
  password: string
  secret: string
  /** Runs the body of a PHP function in WordPress. `constants` are defined as true beforehand. */
  php: <T = unknown>(code: string, args?: unknown, constants?: string[]) => Promise<T>
  /** Rewrites wp-config.php with these constants on top of the usual ones. */
  configure: (constants?: Constants) => Promise<void>
}

/** Written once the site is seeded. */
interface SavedSite {
  url: string
  password: string
  secret: string
}

/** Starts a real WordPress with the plugin on loopback, installing it first if need be. */
export async function startWordPress({ dir, frontEndUrl, port, basePath = '', seed }: WordPressOptions): Promise<WordPress> {
  const download = await downloadWordPress()
  const php = await choosePhp()
  port ??= await freePort()
  const url = `http://${LOOPBACK}:${port}${basePath}`
  const wordpressDir = join(dir, 'public', basePath)

  const savedFile = join(dir, 'site.json')
  const saved = existsSync(savedFile) ? JSON.parse(await readFile(savedFile, 'utf8')) as SavedSite : undefined
  const user = 'admin'
  const password = saved?.password ?? randomBytes(6).toString('hex')
  const secret = saved?.secret ?? `whsec_${randomBytes(32).toString('base64')}`
  const configure = (constants: Constants = {}): Promise<void> => writeConfig(dir, wordpressDir, {
    WP_SITEURL: url,
    WP_HOME: url,
    PLATEN_FRONTEND_URL: frontEndUrl,
    PLATEN_SECRET: secret,
    ...constants,
  })

  const server = await step(`Starting WordPress on ${php.name}`, async () => {
    if (!saved) await rm(dir, { recursive: true, force: true })
    await mkdir(join(dir, 'database'), { recursive: true })
    await copyWordPress(download, wordpressDir)
    await copyPlugin(wordpressDir)
    // Setting up sends no webhooks: nothing has been cached yet.
    await configure({ PLATEN_FRONTEND_URL: undefined })
    const child = php.serve(dir, basePath, port)
    await waitForServer(child, `${url}/license.txt`, 'PHP')
    return child
  })

  const wordpress: WordPress = {
    ...server,
    url,
    dir,
    wordpressDir,
    user,
    password,
    secret,
    configure,
    php: (code, args, constants) => runTask(wordpressDir, url, code, args, constants),
  }
  try {
    if (!saved) {
      await step('Installing WordPress', async () => wordpress.php(await taskFile('wordpress/tasks/install.php'), { user, password }, ['WP_INSTALLING']))
      await seed?.(wordpress)
    }
    else if (saved.url !== url) {
      await wordpress.php(await taskFile('wordpress/tasks/move.php'), { from: saved.url, to: url })
    }
    await writeFile(savedFile, JSON.stringify({ url, password, secret } satisfies SavedSite), { mode: 0o600 })
    await configure()
    return wordpress
  }
  catch (error) {
    await server.stop()
    throw error
  }
}
