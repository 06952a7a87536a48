import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { run } from '../../cli/support/processes'
import { step } from '../../cli/support/progress'
import { root, workDir } from './paths'

/** Top-level entries that no build reads. */
const NOT_SOURCE = /^\.|^(?:node_modules|bin|cli|dist|docs|examples|scripts|tests|wordpress-plugin)$|\.(?:md|log|tgz)$/

/** Where ipx is installed, a build can convert images. It does so only when it is started with this setting too. */
const NUXT_IMAGES = String(existsSync(join(root, 'node_modules/ipx')))

function fingerprint(apps: string[]): string {
  const hash = createHash('sha256').update(NUXT_IMAGES)
  const add = (path: string): void => {
    if (statSync(path).isDirectory()) readdirSync(path).sort().forEach(name => add(join(path, name)))
    else hash.update(path).update(readFileSync(path))
  }
  for (const app of new Set(apps)) {
    readdirSync(app).sort().filter(name => !NOT_SOURCE.test(name)).forEach(name => add(join(app, name)))
  }
  return hash.digest('hex')
}

// In a child process, so that the build's memory and console output stay out of this one.
const BUILD = `
  import { build, loadNuxt } from 'nuxt'
  const [cwd, buildDir, dir] = process.argv.slice(1)
  const overrides = { buildDir, telemetry: false, nitro: { output: { dir } } }
  await build(await loadNuxt({ cwd, dev: false, dotenv: false, overrides }))
  process.exit(0)
`

const ENTRIES = { 'node-server': 'server/index.mjs', 'vercel': 'functions/__fallback.func/index.mjs' }

export const nuxtBin = join(root, 'node_modules/nuxt/bin/nuxt.mjs')

/** The root tsconfig.json extends a generated file, and Vite stops when that is missing. */
async function prepareTypes(): Promise<void> {
  if (!existsSync(join(root, '.nuxt/tsconfig.json'))) await run(process.execPath, [nuxtBin, 'prepare'], { cwd: root })
}

/**
 * Builds Platen, or an app that extends it, and returns the server's entry file.
 * A build whose source has not changed is used again. `.output` is left to `npm run build`.
 */
export async function buildFrontEnd(name = 'platen', app = root, preset: keyof typeof ENTRIES = 'node-server'): Promise<string> {
  const output = join(workDir, 'builds', name)
  const stamp = join(output, 'fingerprint')
  const current = fingerprint([root, app])

  await prepareTypes()
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== current) {
    await step(`Building the front end${name === 'platen' ? '' : ` (${name})`}`, async () => {
      rmSync(stamp, { force: true })
      const buildDir = join(root, 'node_modules/.cache/platen', name)
      await run(process.execPath, ['--input-type=module', '-e', BUILD, app, buildDir, output], {
        cwd: root,
        env: { ...process.env, NODE_ENV: 'production', NITRO_PRESET: preset, NUXT_IMAGES },
      })
      writeFileSync(stamp, current)
    })
  }
  return join(output, ENTRIES[preset])
}
