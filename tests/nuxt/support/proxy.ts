// What the server's proxy would answer, in the shapes of the plugin's routes.
import { registerEndpoint } from '@nuxt/test-utils/runtime'
import { onTestFinished } from 'vitest'

export const HOME = 'https://cms.example.test'

const SITE = {
  name: 'The Saltmarsh Review',
  description: '',
  language: 'en-GB',
  direction: 'ltr',
  home: HOME,
  url: HOME,
  files: [`${HOME}/wp-content/`],
  menus: { 'platen-header': [] },
}

/** Answers one of the plugin's routes, for this test only. */
export function answer(route, handler) {
  onTestFinished(registerEndpoint(`/api/wp/platen/v1/${route}`, handler))
}

/** Has the app load a site with these settings. */
export async function loadSite(settings = {}) {
  answer('site', () => ({ ...SITE, ...settings }))
  await (await useWpSite()).refresh()
}
