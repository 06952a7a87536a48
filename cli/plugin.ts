import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { installPlugin, zipPlugin } from './plugin-files'

const UNZIP = `Upload the zip in wp-admin, under Plugins > Add Plugin > Upload Plugin, and activate it.
Or unpack the zip in wp-content/mu-plugins, so that platen.php is directly
in that folder, after deleting any older platen folder there.`

export const help = `Usage: platen plugin <WordPress folder>
       platen plugin --zip FILE

Copies the plugin into the folder's wp-content/mu-plugins, in place of any older copy.

  --zip FILE   Write a zip, for a WordPress on another machine

${UNZIP}`

function explain(error: NodeJS.ErrnoException): never {
  throw error.syscall ? new Error(`The plugin cannot be written (${error.message}). Check the path, and that this user may write there.`) : error
}

export async function run(args: string[]): Promise<number> {
  const { values: { zip }, positionals: [folder, ...more] } = parseArgs({ args, allowPositionals: true, options: { zip: { type: 'string' } } })

  if (zip && folder === undefined) {
    await zipPlugin(resolve(zip)).catch(explain)
    console.log(`Wrote ${zip}.\n${UNZIP}`)
  }
  else if (folder && zip === undefined && more.length === 0) {
    const target = await installPlugin(resolve(folder)).catch(explain)
    console.log(`Copied the plugin into ${target}. There is nothing to activate.\nIts settings are on the Platen screen in wp-admin.`)
  }
  else {
    throw new Error(`Name either one WordPress folder, or a zip file with --zip.\n\n${help}`)
  }
  return 0
}
