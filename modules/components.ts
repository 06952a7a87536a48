import { addTemplate, defineNuxtModule } from 'nuxt/kit'
import type { Component } from 'nuxt/schema'

const TEMPLATE = /\/components\/templates\/([^/]+)\.vue$/
const BLOCK = /\/components\/blocks\/([^/]+\/[^/]+)\.vue$/

function named(components: Component[], pattern: RegExp): [name: string, file: string][] {
  return components.flatMap(({ filePath }) => {
    const name = pattern.exec(filePath)?.[1]
    return name ? [[name, filePath]] : []
  })
}

/** Lists every layer's `components/templates/` and `components/blocks/`, by WordPress's names for them. */
export default defineNuxtModule({
  meta: { name: 'platen-components' },
  setup(_, nuxt) {
    const loaders = (components: Component[], pattern: RegExp): string => `new Map<string, () => Promise<{ default: Component }>>([${
      named(components, pattern).map(([name, file]) => `\n  [${JSON.stringify(name)}, () => import(${JSON.stringify(file)})],`).join('')}\n])`

    addTemplate({
      filename: 'platen/components.ts',
      write: true,
      getContents: ({ app }) => `import type { Component } from 'vue'
export const templates = ${loaders(app.components, TEMPLATE)}
export const blocks = ${loaders(app.components, BLOCK)}`,
    })

    nuxt.hook('nitro:config', (config) => {
      const names = (): string[] => named(nuxt.apps.default?.components ?? [], BLOCK).map(([name]) => name)
      config.virtual = { ...config.virtual, '#platen/block-names': () => `export const blockNames = ${JSON.stringify(names())}` }
    })
    // The server tells WordPress which blocks to mark, and reads that list only when it is built.
    nuxt.hook('builder:watch', async (change, path) => {
      if (change !== 'change' && BLOCK.test(`/${path}`)) await nuxt.callHook('restart')
    })
  },
})
