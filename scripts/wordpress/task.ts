import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { readFile, rm, writeFile } from 'node:fs/promises'
import { get } from 'node:http'
import type { IncomingMessage } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { LOOPBACK } from '../../cli/support/ports'
import { root } from '../support/paths'

/** Longer than the plugin waits for the front end. */
const SHUTDOWN_MS = 15_000

/** php-fpm answers before the plugin sends its webhook. A task deletes its file once that is done too. */
async function waitForEnd(file: string): Promise<void> {
  const deadline = Date.now() + SHUTDOWN_MS
  while (existsSync(file) && Date.now() < deadline) await sleep(5)
}

/**
 * Runs the body of a PHP function inside WordPress and returns its result. The code gets `$args`.
 * It runs as one web request, so it works alike on every PHP, and ends in WordPress's shutdown.
 */
export async function runTask<T>(wordpressDir: string, url: string, code: string, args: unknown, constants: string[] = []): Promise<T> {
  const name = `task-${randomUUID()}.php`
  const file = join(wordpressDir, name)
  const marker = randomUUID()
  await writeFile(file, `<?php
set_time_limit( 0 );
// Destructors run after every shutdown function.
$task_end = new class() { function __destruct() { unlink( __FILE__ ); } };
${constants.map(constant => `define( '${constant}', true );`).join('\n')}
require __DIR__ . '/wp-load.php';
require_once ABSPATH . 'wp-admin/includes/admin.php';
try {
  $task_result = array( 'value' => ( function ( $args ) {
${code}
  } )( json_decode( base64_decode( '${Buffer.from(JSON.stringify(args ?? null)).toString('base64')}' ), true ) ) );
} catch ( Throwable $error ) {
  $task_result = array( 'error' => $error->getMessage() );
}
echo '${marker}', json_encode( $task_result ), '${marker}';
`)

  try {
    // Not fetch(), which gives up after five minutes: a large import takes longer.
    const output = await text(await new Promise<IncomingMessage>((resolve, reject) => {
      // A network's sites have hosts of their own, which no resolver knows.
      get(`${url}/${name}`, { agent: false, hostname: LOOPBACK, headers: { host: new URL(url).host } }, resolve).on('error', reject)
    }))
    const json = output.split(marker)[1]
    if (!json) throw new Error(`PHP stopped early. See debug.log in the site's folder. Its output ended:\n${output.slice(-1000)}`)
    await waitForEnd(file)
    const result = JSON.parse(json) as { value: T, error?: string }
    if (result.error !== undefined) throw new Error(result.error)
    return result.value
  }
  finally {
    await rm(file, { force: true })
  }
}

/** The code of a task that is kept in a file under scripts/. */
export async function taskFile(path: string): Promise<string> {
  return (await readFile(join(root, 'scripts', path), 'utf8')).replace('<?php', '')
}
