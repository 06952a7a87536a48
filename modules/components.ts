import { addTemplate, createResolver, defineNuxtModule } from 'nuxt/kit'
import type { Component } from 'nuxt/schema'

const TEMPLATE = /\/components\/templates\/([^/]+)\.vue$/
const SECTION = /\/components\/sections\/([^/]+)\.vue$/
const BLOCK = /\/components\/blocks\/([^/]+\/[^/]+)\.vue$/

const { resolve } = createResolver(import.meta.url)

/** Nearly every visit needs these, so they are not worth a request. A site's own templates load when they are used. */
const BUNDLED = ['index', 'singular'].map(name => resolve(`../components/templates/${name}.vue`))

const BUILT_IN = ['index', 'singular', '404', '503']

function named(components: Component[], pattern: RegExp): [name: string, file: string][] {
  return components.flatMap(({ filePath }) => {
    const name = pattern.exec(filePath)?.[1]
    return name ? [[name, filePath]] : []
  })
}

/** Lists every layer's `components/templates/`, `blocks/` and `sections/`, by WordPress's names for them. */
export default defineNuxtModule({
  meta: { name: 'platen-components' },
  setup(_, nuxt) {
    const loader = (file: string): string => BUNDLED.includes(file) ? `async () => ({ default: bundled${BUNDLED.indexOf(file)} })` : `() => import(${JSON.stringify(file)})`
    const imports = (components: Component[]): string => BUNDLED
      .map((file, at) => components.some(({ filePath }) => filePath === file) ? `import bundled${at} from ${JSON.stringify(file)}\n` : '').join('')
    const loaders = (components: Component[], pattern: RegExp): string => `new Map<string, () => Promise<{ default: Component }>>([${
      named(components, pattern).map(([name, file]) => `\n  [${JSON.stringify(name)}, ${loader(file)}],`).join('')}\n])`

    addTemplate({
      filename: 'platen/components.ts',
      write: true,
      getContents: ({ app }) => `import type { Component } from 'vue'
${imports(app.components)}type Loaders = Map<string, () => Promise<{ default: Component }>>
export const templates: Loaders = ${loaders(app.components, TEMPLATE)}
export const blocks: Loaders = ${loaders(app.components, BLOCK)}
export const sections: Loaders = ${loaders(app.components, SECTION)}`,
    })

    nuxt.hook('nitro:config', (config) => {
      const names = (): string[] => named(nuxt.apps.default?.components ?? [], BLOCK).map(([name]) => name)
      const ownTemplates = (): string[] => named(nuxt.apps.default?.components ?? [], TEMPLATE)
        .flatMap(([name, file]) => file.startsWith(`${resolve('../components/templates')}/`) && BUILT_IN.includes(name) ? [] : name)
      config.virtual = {
        ...config.virtual,
        '#platen/block-names': () => `export const blockNames = ${JSON.stringify(names())}`,
        '#platen/own-templates': () => `export const ownTemplates = ${JSON.stringify(ownTemplates())}`,
      }
    })
    // The server tells WordPress which blocks to mark and which templates the site has, and reads those lists only when it is built.
    nuxt.hook('builder:watch', async (change, path) => {
      if (change !== 'change' && [BLOCK, TEMPLATE].some(pattern => pattern.test(`/${path}`))) await nuxt.callHook('restart')
    })
  },
})
