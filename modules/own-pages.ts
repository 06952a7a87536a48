import { defineNuxtModule, useNitro } from 'nuxt/kit'
import type { NuxtPage } from 'nuxt/schema'

/** Platen's own page, or a site's copy of it. */
const CATCH_ALL = /^\/:\w+\(\.\*\)\*$/

const TOKEN = /(\/?):\w+(?:\(((?:\\.|[^)\\])*)\))?([?*+]?)|\\?(.)/g

/** A path of Vue Router's, such as `/places/:slug()`, as the source of a regular expression. */
function toPattern(path: string): string {
  return path.replace(/\/$/, '').replace(TOKEN, (_, slash: string, own: string | undefined, repeat: string, text?: string) =>
    text?.replace(/[^\w/]/, '\\$&') ?? `(?:${slash}(?:${own || '[^/]+'}))${repeat}`)
}

function pathsOf(pages: NuxtPage[], parent = ''): string[] {
  return pages.flatMap(({ path, alias = [], children = [] }) => [path, alias].flat().flatMap((each) => {
    const whole = each.startsWith('/') ? each : `${parent.replace(/\/$/, '')}/${each}`
    return CATCH_ALL.test(whole) ? [] : [whole, ...pathsOf(children, whole)]
  }))
}

/** Tells the server which paths the site has pages of its own for. WordPress has no say in those. */
export default defineNuxtModule({
  meta: { name: 'platen-own-pages' },
  setup(_, nuxt) {
    let pattern: string | undefined
    nuxt.hook('pages:resolved', async (pages) => {
      const last = pattern
      pattern = `^(?:${[...pathsOf(pages).map(toPattern), '(?!)'].join('|')})/?$`
      if (nuxt.options.dev && last && last !== pattern) await useNitro().hooks.callHook('rollup:reload')
    })
    nuxt.hook('nitro:config', (config) => {
      config.virtual = { ...config.virtual, '#platen/own-pages': () => `export const ownPages = new RegExp(${JSON.stringify(pattern ?? '(?!)')}, 'i')` }
    })
  },
})
