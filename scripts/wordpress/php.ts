import { existsSync } from 'node:fs'
import { cp, readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { npm, start } from '../../cli/support/processes'
import { step } from '../../cli/support/progress'
import { root, workDir } from '../support/paths'
import { fpmPhp } from './fpm'
import { nativeLacks, nativePhp } from './native'
import type { Php } from './php-server'
import type { Stack } from './stack'

const here = join(root, 'scripts/wordpress')

/** Installed apart from the project's dependencies, and only on demand, because of its size. */
async function wasmPhp(version: string): Promise<Php> {
  const dir = join(workDir, 'downloads/php-wasm')
  const stamp = join(dir, 'installed-lock.json')
  const lock = await readFile(join(here, 'wasm/package-lock.json'), 'utf8')

  // Sites start side by side, so only what has changed is copied.
  for (const name of await readdir(join(here, 'wasm'))) {
    const [from, to] = [join(here, 'wasm', name), join(dir, name)]
    if (!existsSync(to) || await readFile(to, 'utf8') !== await readFile(from, 'utf8')) await cp(from, to)
  }
  if (!existsSync(stamp) || await readFile(stamp, 'utf8') !== lock) {
    await step('Downloading PHP-in-WebAssembly (470 MB on disk)', () => npm(['ci', '--ignore-scripts', '--no-audit', '--no-fund'], dir))
    await writeFile(stamp, lock)
  }
  return {
    name: `PHP ${version} in WebAssembly`,
    serve: async (siteDir, basePath, port) => start(process.execPath, [join(dir, 'server.mjs'), version, siteDir, basePath, String(port)]),
  }
}

/** The PHP of a stack that lacks nothing. */
export async function choosePhp({ php, database }: Stack): Promise<Php> {
  if (php === 'fpm') return fpmPhp
  if (php.startsWith('wasm')) return wasmPhp(php.split('-')[1] ?? '8.3')

  const lacks = nativeLacks(database)
  if (!lacks) return nativePhp(database)
  const fallback = await wasmPhp('8.3')
  return { ...fallback, name: `${fallback.name}, as ${lacks}` }
}
