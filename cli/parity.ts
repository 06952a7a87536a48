import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { detachedEnv } from '../server/settings/detached'
import { reportParity } from './parity/report'
import { comparedWordPress, runningFrontEnd, SITE_FLAGS } from './parity/sites'
import { startFrontEnd } from './support/front-end'
import type { FrontEnd } from './support/front-end'
import { stopChildrenOnSignal } from './support/processes'

const BUILD = '.output/server/index.mjs'

export const help = `Usage: platen parity [--front-end URL [--static]] [--wordpress URL]

Visits every URL in the WordPress theme and in the front end, and compares their statuses,
redirects, posts, head tags and plugins' files. It exits with 1 when any differ, or when the
front end shows text of a post that the theme does not. It ends with a summary.

  --front-end URL   A running front end. The default is to start ${BUILD} on loopback,
                    where it leaves the site's Redis and CDN alone
  --static          The front end is a static export
  --wordpress URL   The default is NUXT_WORDPRESS_URL`

function startBuild(wordpressUrl: string): Promise<FrontEnd> {
  if (!existsSync(BUILD)) throw new Error(`There is no ${BUILD} here. Run "nuxt build" first, or name a running front end with --front-end.`)
  // With the public address, its feeds would link to the live site.
  const settings = Object.entries(detachedEnv(process.env)).filter(([name]) => name.startsWith('NUXT_') && name !== 'NUXT_PUBLIC_SITE_URL')
  stopChildrenOnSignal(130)
  return startFrontEnd(resolve(BUILD), { NUXT_WORDPRESS_TIMEOUT: '60', ...Object.fromEntries(settings), NUXT_WORDPRESS_URL: wordpressUrl })
}

async function compare(wordpressUrl: string, frontEndUrl: string, isStatic = false): Promise<number> {
  const health = await fetch(`${frontEndUrl}/api/health`, { signal: AbortSignal.timeout(30_000) }).catch(() => undefined)
  if (!health) throw new Error(`${frontEndUrl} cannot be reached. Start the front end, or leave out --front-end to run the build.`)

  return await reportParity(wordpressUrl, wordpressUrl, frontEndUrl, { isStatic }) > 0 ? 1 : 0
}

export async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: SITE_FLAGS })
  const running = runningFrontEnd(values)
  const wordpressUrl = comparedWordPress(values)
  if (running) return compare(wordpressUrl, running, values.static)

  const build = await startBuild(wordpressUrl)
  return compare(wordpressUrl, build.url).finally(build.stop)
}
