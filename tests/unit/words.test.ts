import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { root } from '../../scripts/support/paths'
import { busyPage, NO_RELAY, refusalPage, withCallWatcher } from '../../server/pages/notices'
import { LANGUAGES } from '../../server/words/languages'
import { withWords } from '../../server/words/site-words'
import { translate } from '../../shared/translate'

function sourcesIn(...folders) {
  const files = folders.flatMap(folder => readdirSync(join(root, folder), { recursive: true }).map(name => join(root, folder, name)))
  return files.filter(file => /\.(?:vue|ts)$/.test(file)).map(file => readFileSync(file, 'utf8')).join('\n')
}

const textsIn = source => [...source.matchAll(/\bt\('((?:[^'\\]|\\.)+)'/g)].map(([, text]) => text.replaceAll('\\\'', '\''))
const placeholders = text => text.match(/\{\w+\}/g)?.sort() ?? []

const ofTheme = textsIn(sourcesIn('components', 'composables', 'layouts', 'pages') + readFileSync(join(root, 'error.vue'), 'utf8'))
const ofServer = textsIn(sourcesIn('server/core-resolver', 'server/editors', 'server/pages'))
const german = LANGUAGES.get('de')

test.each([...LANGUAGES])('%s has every text, with its placeholders', (_, { theme, server }) => {
  expect([ofTheme.length > 70, ofServer.length > 10]).toEqual([true, true])
  expect(ofTheme.filter(text => !theme[text])).toEqual([])
  expect(ofServer.filter(text => !server[text] && !theme[text])).toEqual([])
  expect([Object.keys(theme), Object.keys(server)]).toEqual([Object.keys(german.theme), Object.keys(german.server)])
  for (const [english, text] of [...Object.entries(theme), ...Object.entries(server)]) expect(placeholders(text), text).toEqual(placeholders(english))
})

test('the plugin gives core\'s words only under texts that the theme has', () => {
  const php = readFileSync(join(root, 'wordpress-plugin/platen/content/class-words.php'), 'utf8')
  const texts = [...php.matchAll(/^\t\t'(.+?)' +=> array/gm)].map(([, text]) => text)
  expect([texts.length > 30, texts.filter(text => !ofTheme.includes(text))]).toEqual([true, []])
})

test('WordPress\'s word wins over Platen\'s, a region has its language\'s, and other sites get none', () => {
  expect(withWords({ language: 'de-CH', words: { Large: 'Gross' } }).words).toMatchObject({ Large: 'Gross', Small: 'Klein' })
  expect(['en-GB', 'sv-SE', 'constructor'].map(language => withWords({ language }).words)).toEqual([undefined, undefined, undefined])
})

test('a message with a number in it is translated, and one that is no text of the theme\'s stays', () => {
  const tooLarge = 'This is too large to send. The files may be 4.5 MB in all.'
  expect(translate([german.theme], tooLarge)).toBe('Das ist zu groß zum Senden. Die Dateien dürfen zusammen 4.5 MB groß sein.')
  expect(['Field 3 is wrong.', 'constructor', '{constructor}'].map(text => translate([german.theme], text))).toEqual(['Field 3 is wrong.', 'constructor', '{constructor}'])
})

test('the server\'s own pages are in the site\'s language, or say that they are in English', () => {
  const locale = { language: 'de-DE', direction: 'ltr' }
  expect(busyPage(locale)).toMatch(/lang="de-DE".*Ausgelastet.*stark ausgelastet.*ein paar Sekunden/)
  expect(refusalPage(NO_RELAY, undefined, locale)).toMatch(/Nicht gesendet.*nicht geklappt.*Warenkörbe.*Zurück/)
  expect(withCallWatcher('<head>', locale)).toContain('Warenkörbe')
  expect(busyPage({ language: 'he-IL', direction: 'rtl' })).toMatch(/lang="en" dir="ltr".*very busy/)
})
