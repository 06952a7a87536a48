import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { addImports, createResolver, defineNuxtModule } from 'nuxt/kit'

/** These run in plain Node, and have their own tsconfig.json or none. */
const OUTSIDE_NUXT = ['bin', 'cli', 'scripts', 'tests', 'client.mjs', 'eslint.config.js', 'vitest.config.ts']

const PUBLIC_STORES = { useWpContentStore: 'content', useWpPreferencesStore: 'preferences', useWpUiStore: 'ui' }

/** `require.resolve` would also follow NODE_PATH, which pnpm sets and Vite ignores. */
function isInstalledFor(folder: string, name: string): boolean {
  return existsSync(join(folder, 'node_modules', name)) || (dirname(folder) !== folder && isInstalledFor(dirname(folder), name))
}

/** Makes the layer's imports and types work in a site that has installed it. */
export default defineNuxtModule({
  meta: { name: 'platen-package' },
  setup(_, nuxt) {
    const { resolve } = createResolver(import.meta.url)

    // Nitro would follow the export for Node, and put a TypeScript compiler into the server.
    nuxt.options.alias['nuxt-platen/client'] = resolve('../shared/client/index.ts')

    // Under pnpm a site does not see Pinia, so Vite bundles it. It would take the CommonJS build, which cannot load Vue there.
    if (!isInstalledFor(nuxt.options.rootDir, 'pinia')) {
      nuxt.options.alias.pinia = join(dirname(createRequire(import.meta.url).resolve('pinia/package.json')), 'dist/pinia.mjs')
    }

    // Nitro bundles only this package's entry, which would import the other files by their paths on the machine that builds.
    nuxt.hook('nitro:config', ({ externals }) => void externals?.inline?.push('@rgrove/parse-xml'))

    // Pinia's module imports only the stores of the site itself.
    if (resolve(nuxt.options.srcDir) !== resolve('..')) addImports(Object.entries(PUBLIC_STORES).map(([name, file]) => ({ name, from: resolve(`../stores/${file}`) })))

    // Nuxt 4 leaves out the declarations of a layer in node_modules, yet checks the code that needs them.
    const virtualModules = ['../server/base/virtual.d.ts', 'devtools/runtime/server/virtual.d.ts'].map(file => ({ path: resolve(file) }))
    nuxt.hook('nitro:prepare:types', ({ references }) => void references.push(...virtualModules))

    nuxt.hook('prepare:types', ({ references, tsConfig }) => {
      references.push(...virtualModules)
      tsConfig.exclude?.push(...OUTSIDE_NUXT.map(name => resolve('..', name)))

      // Beside Nuxt 3, npm hoists the schema of Nuxt 4, whose config has no types for Nitro's options.
      const schema = createRequire(join(nuxt.options.appDir, 'index.js')).resolve('@nuxt/schema/package.json')
      Object.assign(tsConfig.compilerOptions?.paths ?? {}, { '@nuxt/schema': [dirname(schema)] })
    })
  },
})
