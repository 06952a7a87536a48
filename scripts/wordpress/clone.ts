import { linkSync, mkdirSync, readdirSync } from 'node:fs'
import { cp } from 'node:fs/promises'
import { join } from 'node:path'

/** Nothing writes to these, and they hold most of WordPress's 4,000 files. */
const SHARED = ['wp-admin', 'wp-includes']

function linkFolder(from: string, to: string): void {
  mkdirSync(to, { recursive: true })
  for (const entry of readdirSync(from, { withFileTypes: true })) (entry.isDirectory() ? linkFolder : linkSync)(join(from, entry.name), join(to, entry.name))
}

/** Copies a WordPress within one disk, in a fraction of the time, by hard links to its core. */
export async function cloneWordPress(from: string, to: string): Promise<void> {
  await cp(from, to, { recursive: true, filter: path => !SHARED.some(name => path === join(from, name)) })
  for (const name of SHARED) linkFolder(join(from, name), join(to, name))
}
