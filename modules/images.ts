import { copyFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createResolver, defineNuxtModule } from 'nuxt/kit'
import type { Nitro } from 'nitropack/types'
import { IMAGES_BASE, WIDTHS } from '../server/images/address'
import { VERCEL_QUALITY } from '../server/images/vercel'
import { parseImages } from '../server/settings/images'

const SCRIPT = 'ipx-process.mjs'
const { resolve } = createResolver(import.meta.url)
const script = resolve('../server/images', SCRIPT)

/** A source's URL names its version, so its copies never go stale. */
const VERCEL_TTL_SECONDS = 31 * 86_400

function findIpx(): string {
  const require = createRequire(script)
  try {
    if (Number.parseInt(require('ipx/package.json').version) >= 4) return require.resolve('ipx')
  }
  catch {
    // It is missing, or too old to export that file.
  }
  throw new Error('Images are turned on, and need version 4 of the package ipx. Run "npm install ipx@4", or turn off platen.images and NUXT_IMAGES.')
}

/** Adds to what the site, or @nuxt/image, lets Vercel's optimiser do. */
function allowOnVercel({ options }: Nitro): void {
  const config = (options.vercel ??= { config: { version: 3 } }).config ??= { version: 3 }
  const own = { domains: [], localPatterns: [{ pathname: `^.*${IMAGES_BASE}/v.*$`, search: '' }], qualities: [VERCEL_QUALITY], minimumCacheTTL: VERCEL_TTL_SECONDS }
  const given = config.images as typeof config.images & Partial<typeof own> | undefined
  config.images = {
    ...given ?? own,
    ...given?.localPatterns && { localPatterns: [...given.localPatterns, ...own.localPatterns] },
    ...given?.qualities && { qualities: [...new Set([...given.qualities, VERCEL_QUALITY])] },
    sizes: [...new Set([...given?.sizes ?? [], ...WIDTHS])],
    formats: ['image/avif', 'image/webp'],
  }
}

/** Gives a build its converter of images, if the site has turned them on. Any other build needs no ipx. */
export default defineNuxtModule({
  meta: { name: 'platen-images' },
  setup(_, nuxt) {
    const facts = { hasImages: false, isExport: false, converterFile: '' }
    nuxt.hook('nitro:config', (config) => {
      // In the config, so that the prerenderer has it too.
      const source = (): string => Object.entries(facts).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)}`).join('\n')
      config.virtual = { ...config.virtual, '#platen/images': source }
    })

    // Only now is the preset known.
    nuxt.hook('nitro:init', (nitro) => {
      const { options } = nitro
      facts.hasImages = [process.env.NUXT_IMAGES, nuxt.options.runtimeConfig.images].some(value => parseImages(String(value ?? '')))
      if (!facts.hasImages || nuxt.options._prepare) return
      nuxt.options.css.push(resolve('../assets/css/images.css'))
      if (options.preset === 'vercel') return allowOnVercel(nitro)

      const ipx = findIpx()
      facts.isExport = Boolean(options.static) && !nuxt.options.dev
      const runsFromSource = facts.isExport || nuxt.options.dev
      facts.converterFile = runsFromSource ? pathToFileURL(script).href : `./${SCRIPT}`
      if (runsFromSource) return
      options.externals.traceInclude = [...options.externals.traceInclude ?? [], ipx]
      nitro.hooks.hook('compiled', () => copyFile(script, join(options.output.serverDir, SCRIPT)))
    })
  },
})
