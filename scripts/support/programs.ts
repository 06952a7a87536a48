import { readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** The path of a program, which may have a version after its name, as Debian's `php-fpm8.2` has. */
export function findProgram(name: string): string | undefined {
  const pattern = new RegExp(`^${name}[\\d.]*$`)
  // Servers live in sbin, which is not on a normal user's PATH.
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/local/sbin', '/usr/sbin']
  for (const folder of folders) {
    const found = list(folder).filter(file => pattern.test(file)).sort().at(-1)
    if (found) return join(folder, found)
  }
}

function list(folder: string): string[] {
  try {
    return readdirSync(folder)
  }
  catch {
    // The PATH may name folders that are missing or closed to this user.
    return []
  }
}
