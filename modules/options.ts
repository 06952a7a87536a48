import { defineNuxtModule, extendRouteRules } from 'nuxt/kit'
import type { ExportOptions } from '../server/export-job/options'

const SCRIPTS = ['late', 'early', 'none'] as const

/** The `platen` key of nuxt.config.ts. The server's options are defaults, which their `NUXT_…` variables override. */
export interface PlatenOptions {
  wordpress?: {
    /** The WordPress Address. */
    url?: string
    /** REST namespaces that the proxy may reach. */
    namespaces?: string[]
    /** Passes what depends on the visitor on to WordPress: forms, carts and logins. */
    relay?: boolean
    /** More URLs to serve as WordPress renders them: `all`, or paths with `*`, `type:NAME` and `template:NAME`. */
    pages?: 'all' | string[]
    /** Seconds for one request. */
    timeout?: number
    maxAnswerMb?: number
    /** How many requests WordPress gets at once, and how many may wait. */
    concurrency?: number
    queue?: number
  }
  cache?: {
    /** Seconds until an entry is refreshed even though nothing purged it. */
    maxAge?: number
    restMb?: number
    pagesMb?: number
    imagesMb?: number
    warmPages?: number
  }
  /** Serves WordPress's images from the front end, resized, in AVIF or WebP. With `webp`, never in AVIF. It needs the package ipx. */
  images?: boolean | 'webp'
  /** How many pixels wide a post's text is at most, if the site has changed that. */
  imageColumn?: number
  journal?: {
    /** Seconds between two catch-ups. */
    interval?: number
  }
  store?: {
    /** Seconds for which the browser uses a post that it has in full, without asking again. */
    maxAge?: number
    /** How many posts the browser keeps. */
    maxPosts?: number
  }
  /** For `nuxi generate`. */
  export?: Partial<ExportOptions>
  /** When the app's scripts load: after a page's first paint, with the page, or never. */
  scripts?: typeof SCRIPTS[number]
  /** Whether a page is fetched when a visitor points at its link. */
  prefetch?: boolean
  /** Logs each lookup, and where it was answered. */
  debug?: boolean
}

const SERVER_KEYS = ['wordpress', 'cache', 'journal'] as const
const SERVER_VALUES = ['images', 'imageColumn'] as const

export default defineNuxtModule<PlatenOptions>({
  meta: { name: 'platen-options', configKey: 'platen' },
  setup(options, nuxt) {
    const config = nuxt.options.runtimeConfig as Record<string, unknown> & { public: Record<string, unknown> }
    const { store, prefetch = true, debug = false, scripts = 'late' } = options
    const browser = { store: { maxAge: 60, maxPosts: 500, ...store }, prefetch, debug }

    const unknown = Object.keys(options).filter(key => !(key in browser) && !['export', 'scripts', ...SERVER_KEYS, ...SERVER_VALUES].includes(key))
    for (const key of SERVER_KEYS) {
      const known = config[key] as Record<string, unknown>
      for (const [name, value] of Object.entries(options[key] ?? {})) {
        if (!(name in known) || name === 'secret') unknown.push(`${key}.${name}`)
        else if (value !== undefined) known[name] = String(value)
      }
    }
    if (unknown.length > 0) throw new Error(`nuxt.config has no option platen.${unknown[0]}. Check its spelling. Secrets go into the environment.`)
    for (const key of SERVER_VALUES) if (options[key] !== undefined) config[key] = String(options[key])
    config.public.platen = browser

    if (!SCRIPTS.includes(scripts)) throw new Error(`platen.scripts in nuxt.config must be one of ${SCRIPTS.join(', ')} (it is ${JSON.stringify(scripts)}).`)
    config.platen = { scripts }
    // With `features.noScripts`, Nuxt 3.21 still loads its entry script.
    if (scripts === 'none' && !nuxt.options.dev) extendRouteRules('/**', { noScripts: true })
  },
})
