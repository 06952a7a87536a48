import { defineStore, skipHydrate } from 'pinia'
import { reactive, toRefs, watch } from 'vue'
import { PREFERENCES, PREFERENCES_KEY, PREFERENCES_VERSION } from '../shared/preferences'
import type { WpPreferences } from '../shared/preferences'

const NAMES = Object.keys(PREFERENCES) as (keyof WpPreferences)[]

/** Storage may be forbidden, full or garbled. A choice then lasts for this visit. */
function readStored(): Record<string, unknown> {
  try {
    return { ...JSON.parse(localStorage.getItem(PREFERENCES_KEY) ?? '{}') }
  }
  catch {
    return {}
  }
}

function valid(stored: Record<string, unknown>): WpPreferences {
  return Object.fromEntries(NAMES.map(name => [name, PREFERENCES[name].find(value => value === stored[name]) ?? PREFERENCES[name][0]])) as WpPreferences
}

/** The visitor's font size and colour scheme. Assign to one, and it is applied and kept. */
export const useWpPreferencesStore = defineStore('wp-preferences', () => {
  const preferences = reactive(valid({}))
  const load = (): void => void Object.assign(preferences, valid(readStored()))

  function save(): void {
    Object.assign(document.documentElement.dataset, preferences)
    const stored = readStored()
    const changed = NAMES.filter(name => preferences[name] !== valid(stored)[name]).map(name => [name, preferences[name]])
    try {
      if (changed.length > 0) localStorage.setItem(PREFERENCES_KEY, JSON.stringify({ version: PREFERENCES_VERSION, ...stored, ...Object.fromEntries(changed) }))
    }
    catch {
      // See readStored.
    }
  }

  if (import.meta.client) {
    const nuxtApp = useNuxtApp()
    // The page was rendered with the defaults, and is hydrated with them.
    if (nuxtApp.isHydrating) nuxtApp.hooks.hookOnce('app:suspense:resolve', load)
    else load()
    watch(preferences, save)
    window.addEventListener('storage', ({ key }) => (key === PREFERENCES_KEY || key === null) && load())
  }

  const { colorScheme, fontSize } = toRefs(preferences)
  return { colorScheme: skipHydrate(colorScheme), fontSize: skipHydrate(fontSize) }
})
