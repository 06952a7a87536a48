import { addVitePlugin, defineNuxtModule } from 'nuxt/kit'

/** Has Chrome compile a script's functions on another thread while it arrives, and not on the main one as each is first called. */
const HINT = '//# allFunctionsCalledOnLoad\n'

/** Marks the app's entry script so, as its start calls much of it. */
export default defineNuxtModule({
  meta: { name: 'platen-eager-compile' },
  setup(_, nuxt) {
    // One more line would put a source map out of step.
    if (nuxt.options.dev || nuxt.options.sourcemap.client) return
    addVitePlugin({
      name: 'platen:eager-compile',
      generateBundle: {
        // The hint counts only ahead of all code, and Vite puts some there at this step.
        order: 'post',
        handler(_options, bundle) {
          for (const file of Object.values(bundle)) if (file.type === 'chunk' && file.isEntry) file.code = HINT + file.code
        },
      },
    }, { server: false })
  },
})
