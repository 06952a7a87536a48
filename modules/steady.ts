import { existsSync, readFileSync } from 'node:fs'
import { isAbsolute, join } from 'node:path'
import { addVitePlugin, createResolver, defineNuxtModule } from 'nuxt/kit'

const { resolve } = createResolver(import.meta.url)

/** The clock, chance, or a request. A date that is made from a value is none of those. */
const UNSTEADY = /\bDate\b(?!\([^\s)]|\.parse|\.UTC)|DateTimeFormat|Temporal|NuxtTime|nuxt-time|[fF]etch|nuxt-platen\/client|[rR]andom|\bperformance\b/

/** Platen's folders, and not those of a site that is inside its repository. */
const IN_PLATEN = /^\/(?:(?:app|assets|components|composables|layouts|pages|plugins|shared|stores)\/|[^/]+$)/

function dependenciesOf(folder: string): string[] {
  const { name, dependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  return [name, ...Object.keys(dependencies)]
}

/** Finds out whether the app may show anything but what WordPress has answered. If so, an aged page has to be rendered again. */
export default defineNuxtModule({
  meta: { name: 'platen-steady' },
  setup(_, nuxt) {
    const trusted = new Set([resolve('..'), join(nuxt.options.appDir, '../..')].flatMap(dependenciesOf))

    function isSteady(id: string): boolean {
      const file = id.replace(/\?.*/, '')
      if (file.startsWith(resolve('..')) && IN_PLATEN.test(file.slice(resolve('..').length))) return true
      if (/^(?:\0|#|virtual:)/.test(file) || file.startsWith(nuxt.options.buildDir)) return true
      if (isAbsolute(file) && !file.includes('/node_modules/')) return !existsSync(file) || !UNSTEADY.test(readFileSync(file, 'utf8'))
      const name = /^(?:@[^/]+\/)?[^/]+/.exec(file.replace(/.*\/node_modules\//, ''))![0]
      return trusted.has(name) || name === 'unhead' || name.startsWith('@vue/')
    }

    // With another builder than Vite, nothing is known.
    let verdict = false
    addVitePlugin({
      name: 'platen:steady',
      apply: 'build',
      buildEnd() {
        verdict = [...this.getModuleIds()].every(isSteady)
      },
    }, { client: false })
    nuxt.hook('nitro:config', (config) => {
      config.virtual = { ...config.virtual, '#platen/steady': () => `export const isSteady = ${verdict}` }
    })
  },
})
