import { randomUUID } from 'node:crypto'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { startFrontEnd } from '../../cli/support/front-end'
import type { FrontEnd } from '../../cli/support/front-end'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { waitUntil } from '../../cli/support/processes'
import { signedHeaders } from '../../server/wordpress/signing'
import { seedDemo } from '../demo-content/seed'
import { buildFrontEnd } from '../support/build'
import { lockSite } from '../support/lock'
import { root, workDir } from '../support/paths'
import { startWordPress } from '../wordpress/embedded'
import type { WordPress } from '../wordpress/embedded'
import { timedOk } from './http'

export interface Instance extends FrontEnd {
  metric: (name: string) => Promise<number>
  purge: (tags: string[]) => Promise<void>
  /** In megabytes: what the system sees, and what is left after a full garbage collection. */
  memory: () => Promise<{ resident: number, live: number }>
}

/** A WordPress as hosts run it, and the means to put front ends before it. */
export interface Rig {
  wordpress: WordPress
  /** Where WordPress sends its webhooks. A front end listens there by default. */
  port: number
  /** Starts a front end that does nothing in the background, unless the settings say otherwise. */
  launch: (settings?: Record<string, string>, options?: { port?: number, entry?: string }) => Promise<Instance>
  /** Saves a post through the REST API, as the block editor does. Returns the milliseconds that it took. */
  save: (id: number, fields: object) => Promise<number>
  /** Starts WordPress again after it has been killed. */
  revive: () => Promise<void>
}

const TOKEN = randomUUID()

async function readMemory(frontEnd: FrontEnd): ReturnType<Instance['memory']> {
  const askedAt = Date.now()
  const last = (): number[] => [...frontEnd.output().matchAll(/^memory (\d+) (\d+) (\d+)$/gm)].at(-1)?.slice(1).map(Number) ?? []
  frontEnd.signal('SIGUSR2')
  await waitUntil(frontEnd, 'The memory probe', async () => last()[0]! >= askedAt)
  const [, resident, live] = last().map(bytes => bytes / 2 ** 20)
  return { resident: resident!, live: live! }
}

/** Installs the demo site anew in a folder of this name. */
export async function startRig(name: string): Promise<Rig> {
  const dir = join(workDir, 'sites', name)
  lockSite(dir)
  await rm(dir, { recursive: true, force: true })
  const platenEntry = await buildFrontEnd()
  const [port, wordpressPort] = [await freePort(), await freePort()]

  async function start(): Promise<WordPress> {
    const started = await startWordPress({ dir, port: wordpressPort, frontEndUrl: `http://${LOOPBACK}:${port}`, stack: { php: 'fpm', database: 'mariadb' }, seed: seedDemo })
    await started.configure({ WP_DEBUG: false })
    return started
  }
  const wordpress = await start()
  const password = await wordpress.php<string>(`return WP_Application_Passwords::create_new_application_password( 1, array( 'name' => 'Benchmark' ) )[0];`)

  const rig: Rig = {
    wordpress,
    port,
    async launch(settings, options = {}) {
      const frontEnd = await startFrontEnd(options.entry ?? platenEntry, {
        NODE_OPTIONS: `--expose-gc --import ${pathToFileURL(join(root, 'scripts/bench/memory-probe.mjs'))}`,
        NUXT_WORDPRESS_URL: wordpress.url,
        NUXT_WORDPRESS_SECRET: wordpress.secret,
        NUXT_PUBLIC_SITE_URL: 'https://www.example.com',
        NUXT_METRICS_TOKEN: TOKEN,
        NUXT_CACHE_MAX_AGE: '86400',
        NUXT_CACHE_WARM_PAGES: '0',
        NUXT_JOURNAL_INTERVAL: '86400',
        ...settings,
      }, options.port ?? port)
      // What was saved while no front end listened would otherwise be purged in the middle of a measurement.
      if (!options.port) await wordpress.php('Platen\\Journal\\Delivery::send();')
      return {
        ...frontEnd,
        memory: () => readMemory(frontEnd),
        async metric(metric) {
          const { body } = await timedOk(`${frontEnd.url}/api/metrics`, { headers: { authorization: `Bearer ${TOKEN}` } })
          const line = String(body).split('\n').find(each => each.startsWith(`${metric} `))
          if (!line) throw new Error(`There is no metric ${metric}.`)
          return Number(line.slice(metric.length))
        },
        async purge(tags) {
          const body = JSON.stringify({ tags })
          await timedOk(`${frontEnd.url}/api/purge`, { method: 'POST', body, headers: signedHeaders(body, [wordpress.secret]) })
        },
      }
    },
    async save(id, fields) {
      const headers = { 'authorization': `Basic ${btoa(`${wordpress.user}:${password}`)}`, 'content-type': 'application/json' }
      return (await timedOk(`${wordpress.url}/index.php?rest_route=/wp/v2/posts/${id}`, { method: 'POST', headers, body: JSON.stringify(fields) })).ms
    },
    async revive() {
      await rig.wordpress.stop()
      rig.wordpress = await start()
    },
  }
  return rig
}

/** The ids and paths of the newest posts that anyone can read whole. */
export function newestPosts({ wordpress }: Rig, count: number): Promise<{ id: number, path: string }[]> {
  return wordpress.php(`$posts = get_posts( array( 'numberposts' => $args, 'has_password' => false ) );
    return array_map( fn ( $post ) => array( 'id' => $post->ID, 'path' => wp_make_link_relative( get_permalink( $post ) ) ), $posts );`, count)
}

export const WORDPRESS_REQUESTS = 'platen_wordpress_requests_total{outcome="answer"}'
