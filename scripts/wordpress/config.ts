import { writeFile } from 'node:fs/promises'
import { join, relative } from 'node:path'

export type Constants = Record<string, string | number | boolean | undefined>

function phpLiteral(value: string | number | boolean): string {
  return typeof value === 'string' ? `'${value.replace(/[\\']/g, '\\$&')}'` : String(value)
}

/** Writes wp-config.php. Its paths are relative, because WebAssembly PHP sees the site at another place. */
export async function writeConfig(siteDir: string, wordpressDir: string, constants: Constants): Promise<void> {
  const all: Constants = {
    DB_NAME: 'wordpress',
    DB_USER: '',
    DB_PASSWORD: '',
    DB_HOST: '',
    DB_CHARSET: 'utf8mb4',
    DB_COLLATE: '',
    WP_ENVIRONMENT_TYPE: 'local',
    WP_DEBUG: true,
    WP_DEBUG_DISPLAY: false,
    WP_HTTP_BLOCK_EXTERNAL: true,
    AUTOMATIC_UPDATER_DISABLED: true,
    // WebAssembly PHP serves one request at a time, so it cannot call itself. The scripts run cron.
    DISABLE_WP_CRON: true,
    ...constants,
  }
  const defines = Object.entries(all).flatMap(([name, value]) => value === undefined ? [] : `define( '${name}', ${phpLiteral(value)} );`)
  const depth = relative(siteDir, wordpressDir).split(/[\\/]/).length

  await writeFile(join(wordpressDir, 'wp-config.php'), `<?php
// Written anew at every start.
define( 'EMBEDDED_SITE_DIR', dirname( __DIR__, ${depth} ) );
define( 'DB_DIR', EMBEDDED_SITE_DIR . '/database' );
define( 'WP_DEBUG_LOG', EMBEDDED_SITE_DIR . '/debug.log' );
${defines.join('\n')}
$table_prefix = 'wp_';
defined( 'ABSPATH' ) || define( 'ABSPATH', __DIR__ . '/' );
require_once ABSPATH . 'wp-settings.php';
`)
}
