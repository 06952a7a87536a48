import { addVitePlugin, createResolver, defineNuxtModule } from 'nuxt/kit'

const { resolve } = createResolver(import.meta.url)

/** Keeps code out of the entry script that would be there for nothing. */
export default defineNuxtModule({
  meta: { name: 'platen-lean-client' },
  setup(_, nuxt) {
    // Nuxt's default has only a `scrollBehavior`, which app/router.options.ts replaces.
    nuxt.hook('pages:routerOptions', ({ files }) => {
      const at = files.findIndex(({ path }) => /\/nuxt\/dist\/pages\/runtime\/router\.options(?:\.js)?$/.test(path))
      if (at >= 0 && files.some(({ path }) => path.startsWith(resolve('../app/router.options')))) files.splice(at, 1)
    })

    // Nuxt adds this import to a plugin that awaits. From there, it may lead to another copy than Nuxt's own.
    if (nuxt.options.dev) return
    addVitePlugin({
      name: 'platen:one-unctx',
      enforce: 'pre',
      resolveId(id, importer) {
        return id === 'unctx' && importer?.startsWith(`${resolve('../plugins')}/`) ? this.resolve(id, resolve(nuxt.options.appDir, 'nuxt.js')) : undefined
      },
    }, { server: false })
  },
})
