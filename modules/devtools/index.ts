import { relative } from 'node:path'
import { addServerHandler, addServerPlugin, createResolver, defineNuxtModule } from 'nuxt/kit'
import { DEV_ROUTE } from './runtime/contract'
import type { DevSetUp } from './runtime/contract'

const TEMPLATE = /\/components\/templates\/([^/]+)\.vue$/

/** The types come with a dependency of DevTools, which a site's type check may not see. */
interface DevToolsHooks {
  hook: (name: 'devtools:customTabs', callback: (tabs: object[]) => void) => void
}

/** In `nuxt dev` only: a tab in Nuxt DevTools, and a script that reloads a page when an edit changes it. */
export default defineNuxtModule({
  meta: { name: 'platen-devtools' },
  setup(_, nuxt) {
    if (!nuxt.options.dev) return
    const { resolve } = createResolver(import.meta.url)
    const { baseURL, buildAssetsDir } = nuxt.options.app
    const base = baseURL.replace(/\/$/, '')

    // Vite serves these apart from the app, which a WordPress page does not have.
    const fromVite = (file: string): string => `${base}/${buildAssetsDir}/@fs/${encodeURI(resolve(file))}`.replace(/\/+/g, '/')
    const shortPath = (file: string): string => file.startsWith(`${resolve('../../components')}/`) && file.includes('/node_modules/')
      ? `nuxt-platen/${relative(resolve('../..'), file)}`
      : relative(nuxt.options.rootDir, file)

    const describe = (): DevSetUp => ({
      refreshScript: fromVite('runtime/refresh.ts'),
      panelScript: fromVite('runtime/panel.ts'),
      templates: Object.fromEntries((nuxt.apps.default?.components ?? []).flatMap(({ filePath }) => {
        const name = TEMPLATE.exec(filePath)?.[1]
        return name ? [[name, shortPath(filePath)]] : []
      })),
    })
    nuxt.hook('nitro:config', (config) => {
      config.virtual = { ...config.virtual, '#platen/dev': () => `export const devSetUp = ${JSON.stringify(describe())}` }
    })

    addServerPlugin(resolve('runtime/server/plugin'))
    for (const name of ['panel', 'page', 'purges']) {
      addServerHandler({ route: `${DEV_ROUTE}/${name}`, method: 'get', handler: resolve(`runtime/server/${name}`) })
    }
    const hooks = nuxt.hooks as unknown as DevToolsHooks
    hooks.hook('devtools:customTabs', (tabs) => {
      const view = { type: 'iframe', src: `${base}${DEV_ROUTE}/panel` } as const
      tabs.push({ name: 'platen', title: 'Platen', icon: `${base}/favicon.svg`, category: 'app', view })
    })
  },
})
