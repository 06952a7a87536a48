import { readdirSync, readFileSync, statSync } from 'node:fs'
import { extname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { nuxtBin } from '../../scripts/support/build'
import { root } from '../../scripts/support/paths'
import { start } from '../../cli/support/processes'
import { serve } from './http'

export const app = join(root, 'tests/fixtures/export')

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.json': 'application/json', '.xml': 'application/xml', '.svg': 'image/svg+xml', '.avif': 'image/avif' }

async function finish(args, settings) {
  // Nuxt says less when it believes that it is under test.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(?:NUXT_|NITRO_|VITEST|TEST$|NODE_ENV$)/.test(name))
  const child = start(process.execPath, args, { cwd: app, env: { ...Object.fromEntries(inherited), NO_COLOR: '1', ...settings } })
  return { code: await child.exited, output: child.output() }
}

export const generate = (args, settings) => finish([nuxtBin, 'generate', ...args], settings)

/** Exports again with the server that `generate` has built, which spares a second build. */
export function exportAgain(job, settings) {
  const script = `const { exportSite } = await import(${JSON.stringify(pathToFileURL(join(app, '.nuxt/prerender/index.mjs')))})
    const result = await exportSite(JSON.parse(process.argv[1])).catch(error => error)
    console.log(result instanceof Error ? result.message : result.warnings.join('\\n'))
    process.exit(result instanceof Error ? 1 : 0)`
  const whole = { media: false, concurrency: 4, listPages: 1, publicDirs: [], routes: [], ignore: [], usesFolders: true, ...job }
  return finish(['--input-type=module', '-e', script, JSON.stringify(whole)], { NODE_ENV: 'production', ...settings })
}

export const filesIn = dir => readdirSync(dir, { recursive: true }).filter(name => statSync(join(dir, name)).isFile())

/** A file server with no rules: it knows index.html and 404.html, and adds the slash to a folder's name. */
export function serveFiles(dir) {
  return serve((request, response) => {
    const { pathname, search } = new URL(request.url, 'http://files')
    const file = join(dir, decodeURIComponent(pathname), pathname.endsWith('/') ? 'index.html' : '')
    try {
      if (statSync(file).isDirectory()) return response.writeHead(301, { location: `${pathname}/${search}` }).end()
      response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' }).end(readFileSync(file))
    }
    catch {
      response.writeHead(404, { 'content-type': 'text/html' }).end(readFileSync(join(dir, '404.html')))
    }
  })
}
