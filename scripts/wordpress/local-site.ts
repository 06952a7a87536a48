// The WordPress that `npm run demo` and `npm run dev` share.
import { createHash } from 'node:crypto'
import { rm } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { freePort, parsePort } from '../../cli/support/ports'
import { seedDemo } from '../demo-content/seed'
import { lockSite } from '../support/lock'
import { workDir } from '../support/paths'
import { startWordPress } from './embedded'
import type { WordPress } from './embedded'
import { importExport, readExport } from './import'

export interface LocalOptions {
  port: number
  importFile?: string
  reset: boolean
}

const USAGE = `Options, after "--":
  --import FILE.xml  run a WordPress export instead of the demo content
  --reset            delete that site's edits and start over
  --port N           the front end's port (3000, or the next free one)`

const WORDPRESS_PORT = 8881

export async function readLocalOptions(): Promise<LocalOptions> {
  const options = { import: { type: 'string' }, reset: { type: 'boolean' }, port: { type: 'string' }, help: { type: 'boolean' } } as const
  let values
  try {
    values = parseArgs({ options }).values
  }
  catch (error) {
    throw new Error(`${(error as Error).message}\n\n${USAGE}`)
  }
  if (values.help) {
    console.log(USAGE)
    process.exit(0)
  }

  const given = values.port ?? process.env.PORT
  const wanted = given ? parsePort(given, values.port ? '--port' : 'PORT') : 3000
  const port = await freePort(wanted)
  if (given && port !== wanted) throw new Error(`Port ${wanted} is in use. Choose another with --port.`)
  // npm runs scripts in the project's root, wherever the user is.
  return { port, reset: values.reset ?? false, importFile: values.import && resolve(process.env.INIT_CWD ?? '.', values.import) }
}

/** Starts the demo site, or the site of an export. Each has its own folder, so neither costs the other its edits. */
export async function startLocalSite({ port, importFile, reset }: LocalOptions, frontEndUrl: string): Promise<WordPress> {
  const xml = importFile ? await readExport(importFile) : undefined
  const dir = join(workDir, 'sites', xml ? `import-${createHash('sha256').update(xml).digest('hex').slice(0, 8)}` : 'demo')
  lockSite(dir)
  if (reset) await rm(dir, { recursive: true, force: true })

  const wordpressPort = await freePort(WORDPRESS_PORT)
  return startWordPress({
    dir,
    frontEndUrl,
    port: wordpressPort === port ? await freePort(port + 1) : wordpressPort,
    seed: xml && importFile ? site => importExport(site, xml, importFile) : seedDemo,
  })
}

export function printAddresses(wordpress: WordPress, frontEndUrl: string): void {
  console.log(`
  Front end  ${frontEndUrl}
  WordPress  ${wordpress.url}
  wp-admin   ${wordpress.url}/wp-admin/
  Username   ${wordpress.user}
  Password   ${wordpress.password}

Edit a post in wp-admin, then reload the front end. Ctrl-C stops both and keeps your edits.`)
}
