import { randomUUID } from 'node:crypto'
import { readFile, rm, writeFile } from 'node:fs/promises'
import { get } from 'node:http'
import type { IncomingMessage } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { root } from '../support/paths'

/**
 * Runs the body of a PHP function inside WordPress and returns its result. The code gets `$args`.
 * It runs as one web request, so it works alike on every PHP, and ends in WordPress's shutdown.
 */
export async function runTask<T>(wordpressDir: string, url: string, code: string, args: unknown, constants: string[] = []): Promise<T> {
  const name = `task-${randomUUID()}.php`
  const marker = randomUUID()
  await writeFile(join(wordpressDir, name), `<?php
set_time_limit( 0 );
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
      get(`${url}/${name}`, { agent: false }, resolve).on('error', reject)
    }))
    const json = output.split(marker)[1]
    if (!json) throw new Error(`PHP stopped early. See debug.log in the site's folder. Its output ended:\n${output.slice(-1000)}`)
    const result = JSON.parse(json) as { value: T, error?: string }
    if (result.error !== undefined) throw new Error(result.error)
    return result.value
  }
  finally {
    await rm(join(wordpressDir, name))
  }
}

/** The code of a task that is kept in a file under scripts/. */
export async function taskFile(path: string): Promise<string> {
  return (await readFile(join(root, 'scripts', path), 'utf8')).replace('<?php', '')
}
