import { pause } from '../composables/internal/pause'

/** Parts the start of the app from the loading of its modules, and the mounting from the plugins. */
export default defineNuxtPlugin({
  name: 'platen-pauses',
  // Ahead of Nuxt's own.
  order: -100,
  async setup(nuxtApp) {
    for (const hook of ['app:created', 'app:beforeMount'] as const) nuxtApp.hook(hook, pause)
    await pause()
  },
})
