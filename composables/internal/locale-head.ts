import { useWpSiteStore } from '../../stores/site'

/** Gives the document the site's language and direction. */
export function useLocaleHead(): void {
  const store = useWpSiteStore()
  useHead({ htmlAttrs: { lang: () => store.locale?.language ?? 'en', dir: () => store.locale?.direction ?? 'ltr' } })
}
