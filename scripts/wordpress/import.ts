import { readFile, rm, writeFile } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { step } from '../../cli/support/progress'
import type { WordPress } from './embedded'
import { taskFile } from './task'

/** Reads a WordPress export, and fails early for any other file. */
export async function readExport(path: string): Promise<Buffer> {
  const xml = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw new Error(`Cannot read ${path}: ${error.code === 'ENOENT' ? 'there is no such file' : error.message}.`)
  })
  if (!xml.includes('<wp:wxr_version')) throw new Error(`${path} is not a WordPress export in UTF-8. Make one in wp-admin, under Tools > Export.`)
  // A stray blank line or byte-order mark from a plugin is common, and XML allows none.
  return xml.subarray(xml.indexOf('<'))
}

export function importExport(wordpress: WordPress, xml: Buffer, path: string): Promise<void> {
  return step(`Importing ${basename(path)}`, async () => {
    const copy = join(wordpress.dir, 'export.xml')
    await writeFile(copy, xml)
    await wordpress.php(await taskFile('wordpress/tasks/import.php'), { name: path }, ['WP_LOAD_IMPORTERS', 'WP_IMPORTING'])
    await rm(copy)
  })
}
