import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { TEMPLATES } from '../eject/parts'
import { sourceForSite } from '../eject/source'
import type { NewFile } from '../support/new-files'
import { packageRoot } from '../support/package-root'

export type NuxtVersion = '3' | '4'

interface Manifest {
  name: string
  version: string
  engines: object
  devDependencies: Record<string, string>
}

const platen = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as Manifest

export const TARBALL = `vendor/${platen.name}-${platen.version}.tgz`

/** The list of posts, which no plugin's page is likely to stand in for. */
export const templatePath = (nuxt: NuxtVersion): string => `${nuxt === '4' ? 'app/' : ''}${TEMPLATES}home.vue`

function packageJson(folder: string, nuxt: NuxtVersion): string {
  const name = basename(folder).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().match(/[a-z\d]+/g)?.join('-') ?? 'site'
  const manifest = {
    name,
    private: true,
    type: 'module',
    engines: nuxt === '4' ? { node: '>=22' } : platen.engines,
    scripts: {
      dev: 'nuxt dev',
      build: 'nuxt build',
      start: 'node --env-file-if-exists=.env .output/server/index.mjs',
      typecheck: 'nuxt prepare && vue-tsc --noEmit',
    },
    dependencies: { nuxt: nuxt === '4' ? '^4.0.0' : platen.devDependencies.nuxt, [platen.name]: `file:${TARBALL}`, vue: '^3.5.0' },
    devDependencies: { 'typescript': platen.devDependencies.typescript, 'vue-tsc': platen.devDependencies['vue-tsc'] },
  }
  return `${JSON.stringify(manifest, null, 2)}\n`
}

const NUXT_CONFIG = `export default defineNuxtConfig({
  extends: ['nuxt-platen'],
  compatibilityDate: '2026-12-01',
})
`

const GITIGNORE = `node_modules
.nuxt
.output
.vercel
.yarn
dist
.env
platen.zip
*.log
`

const YARN_CONFIG = `# Nuxt does not run on Plug'n'Play, which is the default since Yarn 2.
nodeLinker: node-modules
`

const YARN_1_CONFIG = `# Yarn 1 stops where npm warns: on Node 20, one of Nuxt's optional tools asks for Node 22.
ignore-engines true
`

const PNPM_CONFIG = `# pnpm stops at an install script that is not listed here. These packages come built, and need none.
allowBuilds:
  '@parcel/watcher': false
  esbuild: false
  sharp: false
`

const TEMPLATE_NOTE = '<!-- The list of your latest posts. Edit it, or delete it to get Platen\'s own. "platen eject" copies others. -->\n'

/** The files that do not depend on the WordPress site. */
export function siteFiles(folder: string, nuxt: NuxtVersion): NewFile[] {
  return [
    { path: 'package.json', content: packageJson(folder, nuxt) },
    { path: 'nuxt.config.ts', content: NUXT_CONFIG },
    { path: 'tsconfig.json', content: '{ "extends": "./.nuxt/tsconfig.json" }\n' },
    { path: '.gitignore', content: GITIGNORE },
    { path: '.yarnrc.yml', content: YARN_CONFIG },
    { path: '.yarnrc', content: YARN_1_CONFIG },
    { path: 'pnpm-workspace.yaml', content: PNPM_CONFIG },
    { path: templatePath(nuxt), content: TEMPLATE_NOTE + sourceForSite(`${TEMPLATES}index.vue`) },
  ]
}
