import { existsSync } from 'node:fs'
import { join, relative, resolve, sep } from 'node:path'
import { createJiti } from 'jiti'

type Kit = typeof import('nuxt/kit')

const CONFIG_FILES = ['ts', 'js', 'mjs', 'mts'].map(extension => `nuxt.config.${extension}`)

/** Says where a site keeps its own version of one of Platen's files. That differs between Nuxt 3 and 4, so Nuxt is asked. */
export async function readSiteFolders(site: string): Promise<(path: string) => string> {
  if (!CONFIG_FILES.some(name => existsSync(join(site, name)))) {
    throw new Error(`${site} has no nuxt.config.ts. Run this in your site's folder, or make a site with "platen init".`)
  }
  const kit = await createJiti(join(site, 'nuxt.config.ts')).import<Kit | undefined>('nuxt/kit', { try: true })
  if (!kit) throw new Error(`Nuxt is not installed in ${site}. Install the site's packages first.`)

  const { srcDir, dir } = await kit.loadNuxtConfig({ cwd: site })
  return (path) => {
    const file = path.startsWith('layouts/') ? resolve(srcDir, dir.layouts, relative('layouts', path)) : resolve(srcDir, path)
    return relative(site, file).replaceAll(sep, '/')
  }
}
