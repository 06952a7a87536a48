import { existsSync } from 'node:fs'
import { cp, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { addPlugin, addTemplate, createResolver, defineNuxtModule, useLogger } from 'nuxt/kit'
import type { Nitro } from 'nitropack/types'
import { hostDir } from '../server/export-job/job'
import type { ExportJob, ExportResult } from '../server/export-job/job'
import { readExportOptions } from '../server/export-job/options'
import type { ExportOptions } from '../server/export-job/options'
import { ExportError } from '../server/export-job/retry'
import { openUrlList } from '../server/export-job/url-list'
import { readDetachedSettings } from '../server/settings/detached'
import { SettingsError } from '../server/settings/settings'

const PROGRESS_MS = 5000

/** An export reads most answers once. This is room for those that every page reads. */
const REST_CACHE_MB = '16'

const { resolve } = createResolver(import.meta.url)
const logger = useLogger('platen')

function progressLog(): ExportJob['onProgress'] {
  let shownAt = Date.now()
  return (totals, share) => {
    if (Date.now() - shownAt < PROGRESS_MS) return
    shownAt = Date.now()
    logger.info(`${Math.floor(share * 100)}% of WordPress's list: ${totals}`)
  }
}

/**
 * Runs the export in the server that Nitro builds for prerendering, ahead of Nitro's own crawler.
 * That one keeps an object and a list of links for each page, and takes a page that lacks its data for a success.
 */
function replaceCrawler(nitro: Nitro, options: ExportOptions): void {
  const { prerender, output } = nitro.options
  let routes = new Set<string>()
  let summary = (): void => {}

  nitro.hooks.hook('prerender:routes', given => void (routes = given))
  nitro.hooks.hook('prerender:init', (renderer) => {
    renderer.options.alias['#platen/prerenderer'] = renderer.options.entry
    // Nitro bundles the folder of its entry for as long as that is the entry.
    renderer.options.externals.inline = [...renderer.options.externals.inline ?? [], dirname(renderer.options.entry)]
    renderer.options.entry = resolve('../server/export/entry')

    renderer.hooks.hook('compiled', async () => {
      const entry = pathToFileURL(join(renderer.options.output.serverDir, 'index.mjs')).href
      const { exportSite } = await import(entry) as { exportSite: (job: ExportJob) => Promise<ExportResult> }
      const startedAt = Date.now()
      logger.info(`Exporting WordPress, ${options.concurrency} URLs at a time`)
      const { totals, warnings, forNitro, hosts } = await exportSite({
        ...options,
        dir: output.publicDir,
        publicDirs: nitro.options.publicAssets.filter(({ baseURL = '/' }) => baseURL === '/').map(({ dir }) => dir),
        routes: [...routes].filter(route => !['/200.html', '/404.html'].includes(route)),
        ignore: prerender.ignore,
        usesFolders: prerender.autoSubfolderIndex,
        onProgress: progressLog(),
      })
      // Nitro copies these for the main site's host alone.
      for (const host of hosts) {
        for (const { dir, baseURL = '/' } of nitro.options.publicAssets.filter(({ dir }) => existsSync(dir))) await cp(dir, join(hostDir(output.publicDir, host), baseURL), { recursive: true, force: false })
      }
      const seconds = ((Date.now() - startedAt) / 1000).toFixed(1)
      summary = () => {
        warnings.forEach(warning => logger.warn(warning))
        logger.success(`Exported ${totals} in ${seconds} s`)
        for (const host of hosts) logger.info(`The files for ${host} are in ${hostDir(output.publicDir, host)}`)
      }

      // Nuxt's 404.html is an empty shell, and would replace the real page.
      routes.clear()
      for (const route of ['/200.html', ...forNitro]) routes.add(route)
      Object.assign(prerender, { crawlLinks: false, concurrency: options.concurrency })
    })
  })
  nitro.hooks.hook('prerender:done', async ({ failedRoutes }) => {
    if (failedRoutes.length > 0 && prerender.failOnError) await rm(output.publicDir, { recursive: true, force: true })
    else summary()
  })
}

/** Makes `nuxi generate` write the whole site. Any other build gets none of its code. */
export default defineNuxtModule({
  meta: { name: 'platen-export' },
  setup(_, nuxt) {
    const options = readExportOptions((nuxt.options as { platen?: { export?: object } }).platen?.export, process.env)
    let isStatic = false
    addTemplate({ filename: 'platen/export.ts', write: true, getContents: () => `export const isStatic: boolean = ${isStatic}` })

    // Nuxt 4 shares `useAsyncData` between prerendered pages, and Platen's fill each page's own stores.
    nuxt.options.experimental.sharedPrerenderData = false

    // Only now is the preset known.
    nuxt.hook('nitro:init', (nitro) => {
      isStatic = Boolean(nitro.options.static) && !nuxt.options.dev && !nuxt.options._prepare
      if (!isStatic) return
      addPlugin({ src: resolve('../plugins/export/records.client'), mode: 'client' })
      addPlugin({ src: resolve('../plugins/export/query.client'), mode: 'client' })
      addPlugin({ src: resolve('../plugins/export/not-found.server'), mode: 'server' })
      // Brotli's best would take longer than the export itself, for files that few hosts look for.
      nitro.options.compressPublicAssets = false
      nitro.hooks.hook('prerender:config', ({ runtimeConfig }) => {
        const cache = runtimeConfig?.cache as { restMb: string }
        cache.restMb ||= REST_CACHE_MB
      })
      replaceCrawler(nitro, options)
    })

    // A refusal should not have to wait for the bundler. Nor can the list of plugins.
    nuxt.hook('app:resolve', async (app) => {
      if (!isStatic) return
      if (!nuxt.options.ssr) throw new ExportError('A static export renders each page, so it cannot have "ssr: false". Remove that from nuxt.config.')
      try {
        const { facts } = await openUrlList(readDetachedSettings(process.env, nuxt.options.runtimeConfig))
        if (facts.languages.length > 0) app.plugins.push({ src: resolve('../plugins/export/languages.client'), mode: 'client' })
      }
      catch (error) {
        throw error instanceof SettingsError ? new ExportError(error.message) : error
      }
    })
  },
})
