import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { addImports, createResolver, defineNuxtModule } from 'nuxt/kit'

/** These run in plain Node, and have their own tsconfig.json or none. */
const OUTSIDE_NUXT = ['bin', 'cli', 'scripts', 'tests', 'client.mjs', 'eslint.config.js', 'vitest.config.ts']

const PUBLIC_STORES = { useWpContentStore: 'content', useWpPreferencesStore: 'preferences', useWpUiStore: 'ui' }

/** Makes the layer's imports and types work in a site that has installed it. */
export default defineNuxtModule({
  meta: { name: 'platen-package' },
  setup(_, nuxt) {
    const { resolve } = createResolver(import.meta.url)

    // Nitro would follow the export for Node, and put a TypeScript compiler into the server.
    nuxt.options.alias['nuxt-platen/client'] = resolve('../shared/client/index.ts')

    // Pinia's module imports only the stores of the site itself.
    if (resolve(nuxt.options.srcDir) !== resolve('..')) addImports(Object.entries(PUBLIC_STORES).map(([name, file]) => ({ name, from: resolve(`../stores/${file}`) })))

    // Nuxt 4 leaves out the declarations of a layer in node_modules, yet checks the code that needs them.
    const virtualModules = { path: resolve('../server/base/virtual.d.ts') }
    nuxt.hook('nitro:prepare:types', ({ references }) => void references.push(virtualModules))

    nuxt.hook('prepare:types', ({ references, tsConfig }) => {
      references.push(virtualModules)
      tsConfig.exclude?.push(...OUTSIDE_NUXT.map(name => resolve('..', name)))

      // Beside Nuxt 3, npm hoists the schema of Nuxt 4, whose config has no types for Nitro's options.
      const schema = createRequire(join(nuxt.options.appDir, 'index.js')).resolve('@nuxt/schema/package.json')
      Object.assign(tsConfig.compilerOptions?.paths ?? {}, { '@nuxt/schema': [dirname(schema)] })
    })
  },
})
