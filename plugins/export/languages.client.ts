import type { WpRoute } from '../../shared/content'
import { exportedLanguages, languageOf, resolveInLanguage } from '../../shared/export/languages'
import type { AnswerRecord } from '../../shared/export/records'
import { pagePath } from '../../shared/page-path'
import { PROXY_BASE, RESOLVE_ROUTE } from '../../shared/rest'
import { useWpRouteStore } from '../../stores/routes'
import { useWpSiteStore } from '../../stores/site'

/** In the static export of a site that has several languages, answers a search or a missing page in its own. */
export default defineNuxtPlugin({
  name: 'platen-export-languages',
  setup(nuxtApp) {
    const proxy = location.origin + useRuntimeConfig().app.baseURL.replace(/\/$/, '') + PROXY_BASE
    const [send, store] = [globalThis.fetch, useWpSiteStore()]

    async function ask(url: string): Promise<AnswerRecord> {
      const response = await send(proxy + url)
      return { status: response.status, headers: Object.fromEntries(response.headers), body: await response.json() }
    }

    globalThis.fetch = async (input, init) => {
      const { href, searchParams } = new URL(input instanceof Request ? input.url : input, location.href)
      const languages = exportedLanguages(store.site?.languages ?? [])
      if (!href.startsWith(`${proxy}${RESOLVE_ROUTE}?`) || languages.length === 0) return send(input, init)

      const path = pagePath(searchParams.get('path') ?? '/')
      const language = languageOf(path, languages)!
      const { status, headers, body } = await resolveInLanguage(path, { ask, language, isFirst: language === languages[0], address: store.site!.addresses.home })
      return new Response(JSON.stringify(body), { status, headers: { ...headers, 'content-type': 'application/json' } })
    }

    // Most hosts have one 404.html for every address. It is hydrated as what it is, and then changes its language.
    if (nuxtApp.payload.path) return
    onNuxtReady(async () => {
      const { currentRoute } = useRouter()
      const [shown, path] = [currentRoute.value, pagePath(currentRoute.value.fullPath)]
      if (languageOf(path, exportedLanguages(store.site?.languages ?? []))?.isCurrent !== false) return
      const resolved = await useWpRouteStore().resolve(path).catch(() => undefined)
      if (resolved?.route.status !== 404 || currentRoute.value !== shown) return
      const { data } = useNuxtData<WpRoute>(`wp-route:${useState<string>('wp-rendered-path').value}`)
      // Other additions may call for a page load, which would bring the same 404.html again.
      data.value = { ...resolved.route, additions: data.value?.additions }
      store.show(resolved.site)
    })
  },
})
