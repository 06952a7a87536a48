// With no pinning: Platen with one process and with two workers, beside Varnish and nginx, which use every core.
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { isRoot, start, waitForServer } from '../../cli/support/processes'
import type { Process } from '../../cli/support/processes'
import { findProgram } from '../support/programs'
import { withSocketFolder } from '../support/sockets'
import { growSite } from './grow-site'
import { timedOk } from './http'
import { race } from './race'
import { renderPosts } from './renders'
import { ratios, summary } from './results'
import type { Result } from './results'
import type { Instance, Rig } from './rig'
import { startFilledVarnish } from './serving'

const ROUNDS = { hits: 16, renders: 8 }
const PAGES = 200

/** nginx as it would serve a static export, with the page in gzip beside its file. */
function startNginx(url: string): Promise<Process & { url: string }> {
  return withSocketFolder(async (folder) => {
    const port = await freePort()
    await mkdir(join(folder, 'site'))
    for (const [file, encoding] of [['index.html', 'identity'], ['index.html.gz', 'gzip']] as const) {
      await writeFile(join(folder, 'site', file), (await timedOk(url, { headers: { 'accept-encoding': encoding } })).body)
    }
    await writeFile(join(folder, 'nginx.conf'), `daemon off; pid nginx.pid; worker_processes auto; ${isRoot ? 'user root;' : ''} events {}
      http {
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(name => `${name}_temp_path ${name};`).join(' ')}
        access_log off; sendfile on; tcp_nopush on; open_file_cache max=100; keepalive_requests 1000000;
        server { listen ${LOOPBACK}:${port}; root site; gzip_static on; default_type text/html; }
      }`)
    const server = start(findProgram('nginx')!, ['-p', folder, '-c', join(folder, 'nginx.conf'), '-e', 'stderr'])
    await waitForServer(server, `http://${LOOPBACK}:${port}`, 'nginx')
    return { ...server, url: `http://${LOOPBACK}:${port}/index.html` }
  })
}

/** Pages a second, after a change to the site's data alone. */
async function renderRate(platen: Instance): Promise<number> {
  return PAGES / (await renderPosts(platen, PAGES, 8)).totalMs * 1000
}

export async function measureCores(rig: Rig): Promise<Result[]> {
  await growSite(rig.wordpress, PAGES + 50)
  const [one, two] = [await rig.launch(), await rig.launch({ NUXT_WORKERS: '2' }, { port: await freePort() })]
  const [varnish, nginx] = [await startFilledVarnish(rig), await startNginx(one.url)]
  const inGzip = ({ url }: { url: string }): { url: string, encoding: string } => ({ url, encoding: 'gzip' })
  const hits = await race({ one: inGzip(one), two: inGzip(two), varnish: inGzip(varnish), nginx: inGzip(nginx) }, ROUNDS.hits)
  await Promise.all([varnish.stop(), nginx.stop()])

  const renders = { one: [] as number[], two: [] as number[] }
  // The first rounds fill the caches, and let V8 compile the renderer.
  for (let round = -4; round < ROUNDS.renders; round++) {
    const rates = [await renderRate(one), await renderRate(two)]
    if (round >= 0) [renders.one, renders.two].forEach((all, at) => all.push(rates[at]!))
  }
  await Promise.all([one.stop(), two.stop()])

  const names = { one: 'one process', two: 'two workers', varnish: 'Varnish', nginx: 'nginx with a file' }
  return [
    ...Object.entries(hits).map(([name, rates]) => ({ name: `unpinned, ${names[name as keyof typeof names]}: requests/s`, ...summary(rates) })),
    { name: 'unpinned, one process / Varnish', ...summary(ratios(hits.one, hits.varnish)) },
    { name: 'unpinned, two workers / Varnish', ...summary(ratios(hits.two, hits.varnish)), target: 0.85, isMinimum: true },
    { name: 'unpinned, one process / nginx', ...summary(ratios(hits.one, hits.nginx)) },
    { name: 'unpinned, two workers / nginx', ...summary(ratios(hits.two, hits.nginx)) },
    { name: 'one process: renders/s', ...summary(renders.one) },
    { name: 'renders, two workers / one process', ...summary(ratios(renders.two, renders.one)) },
  ]
}
