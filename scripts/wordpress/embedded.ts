import { randomBytes } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { together, waitForServer } from '../../cli/support/processes'
import type { Process } from '../../cli/support/processes'
import { step } from '../../cli/support/progress'
import { runCli } from './cli'
import type { CliResult } from './cli'
import { writeConfig } from './config'
import type { Constants } from './config'
import { copyPlugin, copyWordPress, downloadSources } from './files'
import { startMariadb } from './mariadb'
import type { Mariadb } from './mariadb'
import { choosePhp } from './php'
import { readStack, sharesSites } from './stack'
import type { Stack } from './stack'
import { stackLacks } from './stack-lacks'
import { runTask, taskFile } from './task'

export interface WordPressOptions {
  /** Holds the site: its files, database and log. What is there is kept. */
  dir: string
  /** Where the plugin sends its webhooks. */
  frontEndUrl: string
  port?: number
  /** A subdirectory to serve WordPress from, such as `/blog`. */
  basePath?: string
  /** What is left out comes from the environment. */
  stack?: Partial<Stack>
  /** A folder to install in place of the working copy's `wordpress-plugin/`. */
  plugin?: string
  /** Fills a newly installed site. It runs again from scratch when it did not finish. */
  seed?: (wordpress: WordPress) => Promise<void>
}

export interface WordPress extends Process {
  url: string
  /** The site's folder, which PHP knows as `EMBEDDED_SITE_DIR`. */
  dir: string
  /** The folder that holds wp-config.php. */
  wordpressDir: string
  stack: Stack
  user: string
  password: string
  secret: string
  /** Runs the body of a PHP function in WordPress. `constants` are defined as true beforehand. */
  php: <T = unknown>(code: string, args?: unknown, constants?: string[]) => Promise<T>
  /** Runs WP-CLI. A command that fails does not throw. */
  cli: (args: string[]) => Promise<CliResult>
  /** Rewrites wp-config.php with these constants on top of the usual ones. */
  configure: (constants?: Constants) => Promise<void>
}

/** Written once the site is seeded. */
interface SavedSite {
  url: string
  password: string
  secret: string
  database: Stack['database']
  version: Stack['version']
}

async function readSavedSite(file: string, stack: Stack): Promise<SavedSite | undefined> {
  if (!existsSync(file)) return
  const saved = { database: 'sqlite', version: '7.1', ...JSON.parse(await readFile(file, 'utf8')) } as SavedSite
  if (sharesSites(saved, stack)) return saved
  throw new Error(`The site in ${dirname(file)} was installed with PLATEN_DB=${saved.database} and PLATEN_WORDPRESS=${saved.version}. `
    + 'Set those, or delete the site and its edits with --reset.')
}

/** Starts a real WordPress with the plugin on loopback, installing it first if need be. */
export async function startWordPress({ dir, frontEndUrl, port, basePath = '', stack: choice, plugin, seed }: WordPressOptions): Promise<WordPress> {
  const stack = readStack(choice)
  const { database, version } = stack
  const lacks = stackLacks(stack)
  if (lacks) throw new Error(`WordPress ${version} cannot start on ${database} with "${stack.php}" PHP: ${lacks}.`)
  const savedFile = join(dir, 'site.json')
  const saved = await readSavedSite(savedFile, stack)

  const sources = await downloadSources(version)
  const php = await choosePhp(stack)
  port ??= await freePort()
  const url = `http://${LOOPBACK}:${port}${basePath}`
  const wordpressDir = join(dir, 'public', basePath)

  const user = 'admin'
  const password = saved?.password ?? randomBytes(6).toString('hex')
  const secret = saved?.secret ?? `whsec_${randomBytes(32).toString('base64')}`
  let mariadb: Mariadb | undefined
  const configure = (constants: Constants = {}): Promise<void> => writeConfig(dir, wordpressDir, {
    WP_SITEURL: url,
    WP_HOME: url,
    PLATEN_FRONTEND_URL: frontEndUrl,
    PLATEN_SECRET: secret,
    ...mariadb?.constants,
    ...constants,
  })

  const server = await step(`Starting WordPress ${version}${database === 'mariadb' ? ' with MariaDB' : ''} on ${php.name}`, async () => {
    if (!saved) await rm(dir, { recursive: true, force: true })
    await mkdir(join(dir, 'database'), { recursive: true })
    await copyWordPress(sources, stack, wordpressDir)
    await copyPlugin(wordpressDir, plugin)
    if (database === 'mariadb') mariadb = await startMariadb(join(dir, 'database'))
    try {
      // Setting up sends no webhooks: nothing has been cached yet.
      await configure({ PLATEN_FRONTEND_URL: undefined })
      const child = await php.serve(dir, basePath, port)
      await waitForServer(child, `${url}/readme.html`, 'PHP')
      return mariadb ? together(child, mariadb) : child
    }
    catch (error) {
      await mariadb?.stop()
      throw error
    }
  })

  const wordpress: WordPress = {
    ...server,
    url,
    dir,
    wordpressDir,
    stack,
    user,
    password,
    secret,
    configure,
    php: (code, args, constants) => runTask(wordpressDir, url, code, args, constants),
    cli: args => runCli(wordpressDir, database, args),
  }
  try {
    if (!saved) {
      await step('Installing WordPress', async () => wordpress.php(await taskFile('wordpress/tasks/install.php'), { user, password }, ['WP_INSTALLING']))
      await seed?.(wordpress)
    }
    else if (saved.url !== url) {
      await wordpress.php(await taskFile('wordpress/tasks/move.php'), { from: saved.url, to: url })
    }
    await writeFile(savedFile, JSON.stringify({ url, password, secret, database, version } satisfies SavedSite), { mode: 0o600 })
    await configure()
    return wordpress
  }
  catch (error) {
    await server.stop()
    throw error
  }
}
