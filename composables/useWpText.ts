import { translate } from '../shared/translate'
import { useWpSiteStore } from '../stores/site'

/**
 * Translates the theme's own words into the site's language. `translations` in `app.config.ts` win over the words
 * that come with the site's data.
 *
 * @example
 * const t = useWpText()
 * t('Page {page} of {total}', { page: 2, total: 5 })
 */
export function useWpText(): (english: string, values?: Record<string, string | number>) => string {
  const store = useWpSiteStore()
  const translations: Record<string, Record<string, string> | undefined> = useAppConfig().platen.translations
  return (english, values) => {
    const { language = 'en', words } = store.locale ?? {}
    return translate([translations[language], translations[language.split('-')[0]!], words], english, values)
  }
}
