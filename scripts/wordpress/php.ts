import { existsSync } from 'node:fs'
import { cp, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { root, workDir } from '../support/paths'
import { LOOPBACK } from '../support/ports'
import { npm, run, start } from '../support/processes'
import type { Process } from '../support/processes'
import { step } from '../support/progress'

export interface Php {
  name: string
  /** Serves `<siteDir>/public` on loopback, with WordPress at `basePath`. */
  serve: (siteDir: string, basePath: string, port: number) => Process
}

const here = join(root, 'scripts/wordpress')

const PROBE = `
  $lacks = array_filter(['pdo_sqlite', 'json', 'xml', 'dom', 'ctype'], function ($name) { return !extension_loaded($name); });
  if (PHP_VERSION_ID < 70400) $lacks[] = 'version 7.4';
  if (!$lacks && version_compare((new PDO('sqlite::memory:'))->query('select sqlite_version()')->fetchColumn(), '3.37', '<')) $lacks[] = 'SQLite 3.37';
  echo "\\nprobe:", PHP_VERSION, ':', implode(', ', $lacks);
`

/** The PHP on the PATH, or the reason why it will not do. */
async function nativePhp(): Promise<Php | string> {
  const output = await run('php', ['-r', PROBE]).catch(() => '')
  const [, version, lacks] = /^probe:([^:]+):(.*)$/m.exec(output) ?? []
  if (!version) return 'there is no php on the PATH'
  if (lacks) return `the php on the PATH lacks ${lacks}`

  const ini = ['opcache.enable_cli=1', 'opcache.revalidate_freq=0', 'memory_limit=512M', 'upload_max_filesize=64M', 'post_max_size=64M']
  return {
    name: `PHP ${version}`,
    serve: (siteDir, basePath, port) => start(
      'php',
      [...ini.flatMap(line => ['-d', line]), '-q', '-S', `${LOOPBACK}:${port}`, '-t', join(siteDir, 'public'), join(here, 'router.php')],
      { env: { ...process.env, PHP_CLI_SERVER_WORKERS: '4', WORDPRESS_BASE_PATH: basePath } },
    ),
  }
}

/** Installed apart from the project's dependencies, and only on demand, because of its size. */
async function wasmPhp(version: string): Promise<Php> {
  const dir = join(workDir, 'downloads/php-wasm')
  const stamp = join(dir, 'installed-lock.json')
  const lock = await readFile(join(here, 'wasm/package-lock.json'), 'utf8')

  await cp(join(here, 'wasm'), dir, { recursive: true })
  if (!existsSync(stamp) || await readFile(stamp, 'utf8') !== lock) {
    await step('Downloading PHP-in-WebAssembly (470 MB on disk)', () => npm(['ci', '--ignore-scripts', '--no-audit', '--no-fund'], dir))
    await writeFile(stamp, lock)
  }
  return {
    name: `PHP ${version} in WebAssembly`,
    serve: (siteDir, basePath, port) => start(process.execPath, [join(dir, 'server.mjs'), version, siteDir, basePath, String(port)]),
  }
}

/** Native PHP when it can run WordPress, else WebAssembly. `PLATEN_PHP` overrides the choice. */
export async function choosePhp(): Promise<Php> {
  const wanted = process.env.PLATEN_PHP || 'auto'
  const wasm = /^wasm(?:-(7\.4|8\.[0-5]))?$/.exec(wanted)
  if (wasm) return wasmPhp(wasm[1] ?? '8.3')
  if (wanted !== 'auto' && wanted !== 'native') {
    throw new Error(`PLATEN_PHP must be "native", "wasm", or "wasm-7.4" to "wasm-8.5", not "${wanted}".`)
  }

  const native = await nativePhp()
  if (typeof native !== 'string') return native
  if (wanted === 'native') throw new Error(`PLATEN_PHP is "native", but ${native}.`)
  const fallback = await wasmPhp('8.3')
  return { ...fallback, name: `${fallback.name}, as ${native}` }
}
