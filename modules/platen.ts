import { createHash } from 'node:crypto'
import type { Nitro } from 'nitropack'
import { createResolver, defineNuxtModule } from 'nuxt/kit'

const { resolve } = createResolver(import.meta.url)

const NODE_ENTRY = resolve('../server/runtime/node-entry')

const FRAMEWORK = /^#internal\/|\/node_modules\/(?:nuxt|nitropack|@nuxt\/nitro-server)\//

/** What the server has to know of the code that a site and its modules add to it. */
function describeServer({ scannedHandlers, options }: Nitro): Record<string, boolean> {
  const handlers = [...scannedHandlers, ...options.handlers]
  const files = [...handlers.map(({ handler }) => handler), ...options.plugins]
  return {
    hasNodeEntry: options.entry === NODE_ENTRY,
    hasMiddleware: handlers.some(({ middleware, route }) => middleware || !route),
    hasServerCode: files.some(file => !file.startsWith(`${resolve('../server')}/`) && !FRAMEWORK.test(file)),
  }
}

/** Puts the page cache in front of Nuxt's renderer and, on Node, in front of h3. */
export default defineNuxtModule({
  meta: { name: 'platen' },
  setup(_, nuxt) {
    // A site can fix its buildId, so the assets' own names count too.
    let build = nuxt.options.buildId
    nuxt.hook('build:manifest', (manifest) => {
      build += createHash('sha256').update(Object.values(manifest).map(({ file }) => file).sort().join()).digest('hex')
    })

    let facts = (): object => ({})
    const constants = (): string => Object.entries({ build, ...facts() }).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)}`).join('\n')
    nuxt.hook('nitro:config', (config) => {
      // In the config, so that the prerenderer has it too.
      config.virtual = { ...config.virtual, '#platen/build': constants }
      if (!config.renderer) return
      config.alias = { ...config.alias, '#platen/nuxt-renderer': config.renderer }
      config.renderer = resolve('../server/runtime/renderer')
    })

    nuxt.hook('nitro:init', (nitro) => {
      const { options } = nitro
      facts = () => describeServer(nitro)

      // Only now is the preset known. Nitro's entry stays for WebSockets and tasks, which Platen's lacks.
      const { websocket, tasks } = options.experimental
      if (/[\\/]node-server$/.test(options.entry) && !websocket && !tasks) options.entry = NODE_ENTRY
    })
  },
})
