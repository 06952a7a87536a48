import { mountSuspended } from '@nuxt/test-utils/runtime'
import { createPinia, disposePinia } from 'pinia'
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { SitePreferences } from '#components'

const KEY = 'platen:preferences'
const stored = () => JSON.parse(localStorage.getItem(KEY))
const values = ({ colorScheme, fontSize }) => [colorScheme, fontSize]

/** The store as a new page load finds it. */
function load(text) {
  if (text !== undefined) localStorage.setItem(KEY, text)
  const pinia = createPinia()
  onTestFinished(() => disposePinia(pinia))
  return useWpPreferencesStore(pinia)
}

beforeEach(() => localStorage.clear())

test('a new visitor has the defaults, and nothing is stored for them', async () => {
  const preferences = load()
  await nextTick()
  expect([values(preferences), stored()]).toEqual([['system', 'medium'], null])
})

test('a choice is applied to the page and kept for the next visit', async () => {
  load().colorScheme = 'dark'
  await nextTick()
  expect([document.documentElement.dataset.colorScheme, stored()]).toEqual(['dark', { version: 1, colorScheme: 'dark' }])
  expect(values(load())).toEqual(['dark', 'medium'])
})

test.each(['{"colorScheme":', 'null', '[1]', '{"colorScheme":"sepia","fontSize":19}'])('%s in storage counts as the defaults', (text) => {
  expect(values(load(text))).toEqual(['system', 'medium'])
})

test('a choice keeps what a later version has stored', async () => {
  load('{"version":2,"colorScheme":"sepia","motion":"none"}').fontSize = 'large'
  await nextTick()
  expect(stored()).toEqual({ version: 2, colorScheme: 'sepia', motion: 'none', fontSize: 'large' })
})

test('where storage is forbidden, a choice still applies', async () => {
  const forbid = () => {
    throw new DOMException('Forbidden', 'SecurityError')
  }
  vi.stubGlobal('localStorage', { getItem: forbid, setItem: forbid })
  onTestFinished(() => void vi.unstubAllGlobals())
  load().fontSize = 'small'
  await nextTick()
  expect(document.documentElement.dataset.fontSize).toBe('small')
})

test('it follows another tab that chooses, or that clears the storage', () => {
  const preferences = load()
  localStorage.setItem(KEY, '{"version":1,"fontSize":"large"}')
  window.dispatchEvent(new StorageEvent('storage', { key: KEY }))
  expect(preferences.fontSize).toBe('large')
  localStorage.clear()
  window.dispatchEvent(Object.defineProperty(new Event('storage'), 'key', { value: null }))
  expect(preferences.fontSize).toBe('medium')
})

test('the footer\'s controls set the store, and show what others set', async () => {
  const [size, colours] = (await mountSuspended(SitePreferences)).findAll('select')
  const preferences = useWpPreferencesStore(useNuxtApp().$pinia)
  await size.setValue('large')
  preferences.colorScheme = 'light'
  await nextTick()
  expect([preferences.fontSize, colours.element.value]).toEqual(['large', 'light'])
})
