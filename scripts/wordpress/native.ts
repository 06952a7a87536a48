import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { LOOPBACK } from '../../cli/support/ports'
import { start } from '../../cli/support/processes'
import { root } from '../support/paths'
import type { Php } from './php-server'
import { EXTENSIONS, INI_ARGS } from './php-settings'
import type { Stack } from './stack'

const PROBE = `
  $wanted = explode(',', $argv[1]);
  $lacks = array_filter($wanted, function ($name) { return !extension_loaded($name); });
  if (PHP_VERSION_ID < 70400) $lacks[] = 'version 7.4';
  if (!$lacks && in_array('pdo_sqlite', $wanted) && version_compare((new PDO('sqlite::memory:'))->query('select sqlite_version()')->fetchColumn(), '3.37', '<')) $lacks[] = 'SQLite 3.37';
  echo "\\nprobe:", PHP_VERSION, ':', implode(', ', $lacks);
`

function probe(database: Stack['database']): { version?: string, lacks?: string } {
  const { stdout } = spawnSync('php', ['-r', PROBE, EXTENSIONS[database].join()], { encoding: 'utf8' })
  const [, version, lacks] = /^probe:([^:]+):(.*)$/m.exec(stdout ?? '') ?? []
  return { version, lacks }
}

/** The reason why the PHP on the PATH will not do, if there is one. */
export function nativeLacks(database: Stack['database']): string | undefined {
  const { version, lacks } = probe(database)
  if (!version) return 'there is no php on the PATH'
  if (lacks) return `the php on the PATH lacks ${lacks}`
}

export function nativePhp(database: Stack['database']): Php {
  return {
    name: `PHP ${probe(database).version}`,
    serve: async (siteDir, basePath, port) => start(
      'php',
      // Each test compiles WordPress anew, and the optimizer takes longer than it saves.
      [...INI_ARGS, '-d', 'opcache.optimization_level=0', '-q', '-S', `${LOOPBACK}:${port}`, '-t', join(siteDir, 'public'), join(root, 'scripts/wordpress/router.php')],
      { env: { ...process.env, PHP_CLI_SERVER_WORKERS: '4', WORDPRESS_BASE_PATH: basePath } },
    ),
  }
}
