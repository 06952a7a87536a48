import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import type { WpLocale, WpSite } from '../shared/content'
import { normalizeSite } from '../shared/normalize'
import { PROXY_BASE, SITE_ROUTE } from '../shared/rest'
import type { RestSite } from '../shared/rest'

declare module 'h3' {
  interface H3EventContext {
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

  async function request(): Promise<WpSite> {
    const { _data, headers } = await $fetch.raw<RestSite>(PROXY_BASE + SITE_ROUTE, { retry: 0 })
    version.value = headers.get('etag') ?? undefined
    return site.value = normalizeSite(_data!, baseURL)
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

  return { site, version, lastLocale, locale, load, follow, recallLocale }
})
