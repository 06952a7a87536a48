import { mkdtempSync, rmSync } from 'node:fs'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { waitUntil } from '../../cli/support/processes'
import type { Process } from '../../cli/support/processes'

const folders = new Set<string>()

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
  folders.delete(folder)
}

process.on('exit', () => folders.forEach(remove))

/**
 * Starts a server with a folder for its socket and scratch files, which only this user can enter
 * and which goes when the server stops. A site's own folder is too deep: a socket's path has 103 bytes at most.
 */
export async function withSocketFolder<T extends Process>(launch: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(/^[\w/.-]{1,70}$/.test(tmpdir()) ? tmpdir() : '/tmp', 'platen-'))
  folders.add(folder)
  try {
    const server = await launch(folder)
    return { ...server, stop: () => server.stop().then(() => remove(folder)) }
  }
  catch (error) {
    remove(folder)
    throw error
  }
}

/** Waits until a server that `child` starts takes connections at a Unix socket. */
export function waitForSocket(child: Process, path: string, name: string): Promise<void> {
  return waitUntil(child, name, () => new Promise((resolve) => {
    const socket = connect(path).on('error', () => resolve(false)).on('connect', () => {
      socket.destroy()
      resolve(true)
    })
  }))
}
