import { createHash } from 'node:crypto'
import { createResolver, defineNuxtModule } from 'nuxt/kit'

/** Puts the page cache in front of Nuxt's renderer and, on Node, in front of h3. */
export default defineNuxtModule({
  meta: { name: 'platen' },
  setup(_, nuxt) {
    const { resolve } = createResolver(import.meta.url)

    // A site can fix its buildId, so the assets' own names count too.
    let build = nuxt.options.buildId
    nuxt.hook('build:manifest', (manifest) => {
      build += createHash('sha256').update(Object.values(manifest).map(({ file }) => file).sort().join()).digest('hex')
    })

    let hasMiddleware = (): boolean => false
    nuxt.hook('nitro:config', (config) => {
      // In the config, so that the prerenderer has it too.
      config.virtual = { ...config.virtual, '#platen/build': () => `export const build = ${JSON.stringify(build)}\nexport const hasMiddleware = ${hasMiddleware()}` }
      if (!config.renderer) return
      config.alias = { ...config.alias, '#platen/nuxt-renderer': config.renderer }
      config.renderer = resolve('../server/runtime/renderer')
    })

    nuxt.hook('nitro:init', (nitro) => {
      const { options } = nitro
      hasMiddleware = () => [...nitro.scannedHandlers, ...options.handlers].some(({ middleware, route }) => middleware || !route)

      // Only now is the preset known. Nitro's entry stays for WebSockets and tasks, which Platen's lacks.
      const { websocket, tasks } = options.experimental
      if (/[\\/]node-server$/.test(options.entry) && !websocket && !tasks) options.entry = resolve('../server/runtime/node-entry')
    })
  },
})
