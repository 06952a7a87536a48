import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import type { WpLocale, WpRoute, WpSite } from '../shared/content'
import { normalizeSite } from '../shared/normalize'
import { SITE_ROUTE } from '../shared/rest'
import type { RestSite } from '../shared/rest'
import { useReadAnswer } from './internal/read-answer'
import type { Answer } from './internal/read-answer'

declare module 'h3' {
  interface H3EventContext {
    /** The page's language. With the data of another, it would be purged for that one's menus. */
    wpLanguage?: string
    wpLocale?: () => WpLocale | undefined
  }
}

/** The site's settings and menus: loaded once, and again only when they have changed. */
export const useWpSiteStore = defineStore('wp-site', () => {
  const site = shallowRef<WpSite>()
  const version = shallowRef<string>()
  const { baseURL } = useRuntimeConfig().app
  /** For a page that has to do without the site's data: the language that the server last saw. */
  const lastLocale = shallowRef<WpLocale>()
  const locale = computed(() => site.value ?? lastLocale.value)
  const event = import.meta.server ? useRequestEvent() : undefined
  let loading: Promise<WpSite> | undefined

  const read = useReadAnswer()
  const readSite = (lang?: string): Promise<Answer<RestSite>> => read(SITE_ROUTE + (lang ? `?lang=${encodeURIComponent(lang)}` : ''))

  /** The data for a page of a site that has several languages. `show` makes it the current. */
  async function inLanguage(lang: string, route?: Pick<WpRoute, 'path' | 'translations'>): Promise<WpSite> {
    const [{ _data: data }, { withLanguages }] = await Promise.all([readSite(lang), import('../shared/languages')])
    return withLanguages(normalizeSite(data!, baseURL), data!, route)
  }

  function show(given: WpSite | undefined): void {
    if (!given) return
    site.value = given
    const code = given.languages?.find(({ isCurrent }) => isCurrent)?.code
    const { cookie, seconds, domain } = given.detection ?? {}
    if (import.meta.client && code && cookie) document.cookie = `${cookie}=${code}; path=${baseURL}; samesite=lax${seconds ? `; max-age=${seconds}` : ''}${domain ? `; domain=${domain}` : ''}`
  }

  /** The data for a page of the site's own, in the language whose directory it is in. */
  async function forOwnPage(path: string): Promise<WpSite | undefined> {
    const { languageAt } = await import('../shared/languages')
    return inLanguage(languageAt(path, site.value!)!).catch(() => undefined)
  }

  async function request(): Promise<WpSite> {
    const shown = site.value
    const current = shown?.languages?.find(({ isCurrent }) => isCurrent)
    if (current) {
      const fresh = await inLanguage(current.code, (await import('../shared/languages')).switchedTo(shown!))
      // A navigation meanwhile has brought its own.
      return site.value = site.value === shown ? fresh : site.value!
    }

    const { _data, headers } = await readSite(event?.context.wpLanguage)
    version.value = headers.get('etag') ?? undefined
    const plain = normalizeSite(_data!, baseURL)
    if (!_data!.languages) return site.value = plain
    // Each page brings the data in its language, which this must not replace.
    const { withLanguages } = await import('../shared/languages')
    return site.value = site.value?.languages ? site.value : withLanguages(plain, _data!)
  }

  function recallLocale(): void {
    if (import.meta.server) lastLocale.value = event?.context.wpLocale?.()
  }

  function reload(): Promise<WpSite> {
    return loading ??= request().finally(() => {
      loading = undefined
      if (!site.value) recallLocale()
    })
  }

  async function load(): Promise<WpSite> {
    return site.value ?? await reload()
  }

  /** Catches up with the version that the server has. Should that fail, the old data still serves. */
  async function follow(latest: string | null): Promise<void> {
    if (latest && latest !== version.value) await reload().catch(() => {})
  }

  return { site, version, lastLocale, locale, load, follow, inLanguage, forOwnPage, show, recallLocale }
})
