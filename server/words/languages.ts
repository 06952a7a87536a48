import { translate } from '../../shared/translate'
import de from './languages/de'
import es from './languages/es'
import fr from './languages/fr'
import it from './languages/it'
import ja from './languages/ja'
import type { Language } from './languages/language'
import nl from './languages/nl'
import pl from './languages/pl'
import pt from './languages/pt'
import ru from './languages/ru'
import tr from './languages/tr'

export const LANGUAGES = new Map<string, Language>(Object.entries({ de, es, fr, it, ja, nl, pl, pt, ru, tr }))

/** The words for a tag such as `de-CH`. A gated site's data may have no language. */
export const languageOf = (tag = ''): Language | undefined => LANGUAGES.get(tag.split('-')[0]!.toLowerCase())

/** Translates a text that the server prints by itself. */
export function serverText(tag: string, english: string, values?: Record<string, string | number>): string {
  const language = languageOf(tag)
  return translate([language?.server, language?.theme], english, values)
}
