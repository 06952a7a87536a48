import { useWpSiteStore } from '../stores/site'

/**
 * Translates the theme's own words into the site's language, from `translations` in `app.config.ts`.
 *
 * @example
 * const t = useWpText()
 * t('Page {page} of {total}', { page: 2, total: 5 })
 */
export function useWpText(): (english: string, values?: Record<string, string | number>) => string {
  const store = useWpSiteStore()
  const translations: Record<string, Record<string, string> | undefined> = useAppConfig().platen.translations
  return (english, values = {}) => {
    const language = store.site?.language ?? 'en'
    const text = translations[language]?.[english] ?? translations[language.split('-')[0]!]?.[english] ?? english
    return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => String(values[name] ?? placeholder))
  }
}
