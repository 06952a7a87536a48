import { defineNitroPlugin, useRuntimeConfig } from 'nitropack/runtime'
import { isOnVercel } from '../base/host'
import { usePlaten } from '../platen'
import { SettingsError } from '../settings/settings'
import { shortSecretWarning } from '../settings/short-secret'

export default defineNitroPlugin(({ hooks }) => {
  try {
    const { settings, log, catchUp, peers, cdn, warmer, primary } = usePlaten()
    // The app reads this one through Nuxt, which takes it from the environment on each request.
    process.env.NUXT_PUBLIC_SITE_URL = settings.siteUrl ?? ''
    if (import.meta.prerender) return
    // Once nobody reads the log, each line is an error, and Nitro would log that without end.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

    // The primary does all else.
    if (primary) return warmer.start()

    if (settings.secrets.length === 0) log.once('no_secret', `NUXT_WORDPRESS_SECRET is not set, so edits show only when the cache ages, after ${settings.maxAgeMs / 1000} s.`)
    const shortSecret = shortSecretWarning(settings.secrets)
    if (shortSecret) log.once('short_secret', shortSecret)

    if (settings.secrets.length > 0) catchUp.start()
    hooks.hook('close', () => [catchUp, peers].forEach(part => part?.stop()))
    if (isOnVercel) {
      let hasBegun = false
      // Outside a request, nothing keeps a function running.
      return void hooks.hook('request', () => {
        catchUp.tick()
        if (!hasBegun) cdn?.purgeOtherBuilds()
        hasBegun = true
      })
    }

    peers?.start()
    warmer.start()
    cdn?.purgeOtherBuilds()
    // While a deploy rolls, the old instances may refill the CDN. A visitor who got such a page asks for its assets.
    const { buildAssetsDir } = useRuntimeConfig().app
    hooks.hook('error', (_, { event }) => void (event?.path.includes(buildAssetsDir) && cdn?.purgeOtherBuilds({ throttled: true })))
  }
  catch (error) {
    if (!(error instanceof SettingsError) || import.meta.dev || import.meta.prerender) throw error
    console.error(`Platen cannot start.\n${error.message}`)
    process.exit(1)
  }
})
