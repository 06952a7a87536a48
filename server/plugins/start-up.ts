import { defineNitroPlugin } from 'nitropack/runtime'
import { usePlaten } from '../platen'
import { SettingsError } from '../settings/settings'

export default defineNitroPlugin(({ hooks }) => {
  try {
    const { settings, log, catchUp, warmer } = usePlaten()
    // The app reads this one through Nuxt, which takes it from the environment on each request.
    process.env.NUXT_PUBLIC_SITE_URL = settings.siteUrl ?? ''

    if (settings.secrets.length === 0) log.once('no_secret', `NUXT_WORDPRESS_SECRET is not set, so edits show only when the cache ages, after ${settings.maxAgeMs / 1000} s.`)
    if (settings.redisUrl) log.once('redis', 'NUXT_REDIS_URL has no effect in this version. Each process has its own cache.')
    if (import.meta.prerender) return

    if (settings.secrets.length > 0) catchUp.start()
    hooks.hook('close', catchUp.stop)
    warmer.start()
  }
  catch (error) {
    if (!(error instanceof SettingsError) || import.meta.dev || import.meta.prerender) throw error
    console.error(`Platen cannot start.\n${error.message}`)
    process.exit(1)
  }
})
