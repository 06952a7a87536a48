import { existsSync } from 'node:fs'
import { cp, mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises'
import { dirname, join, sep } from 'node:path'
import { zipSync } from 'fflate'
import { packageRoot } from './support/package-root'

const source = join(packageRoot, 'wordpress-plugin')

/** Puts the plugin into a WordPress folder in place of any older copy, and returns the folder that has it now. */
export async function installPlugin(wordpressDir: string): Promise<string> {
  // Some hosts keep WordPress's own files elsewhere, and some keep wp-config.php a level up.
  const isWordPress = existsSync(join(wordpressDir, 'wp-content')) && ['wp-load.php', 'wp-config.php'].some(file => existsSync(join(wordpressDir, file)))
  if (!isWordPress) {
    throw new Error(`${wordpressDir} is not a WordPress folder. Name the one that holds wp-content, and wp-load.php or wp-config.php. For another layout, use --zip.`)
  }

  const muPlugins = join(wordpressDir, 'wp-content/mu-plugins')
  await mkdir(muPlugins, { recursive: true })
  // WordPress loads the plugin on every request, so it is copied aside and then moved into place.
  const aside = await mkdtemp(join(muPlugins, '.platen-'))
  try {
    await cp(source, join(aside, 'new'), { recursive: true })
    if (existsSync(join(muPlugins, 'platen'))) await rename(join(muPlugins, 'platen'), join(aside, 'old'))
    for (const name of ['platen', 'platen.php', '0-platen.php']) await rename(join(aside, 'new', name), join(muPlugins, name))
  }
  finally {
    await rm(aside, { recursive: true, force: true })
  }
  return muPlugins
}

/** A zip with no folder around its files, so that it can be unpacked in `mu-plugins`. Upload Plugin makes one from its name. */
export async function pluginZip(): Promise<Uint8Array> {
  const entries: Record<string, Uint8Array> = {}
  // In this order the loader is unpacked last, after the classes that it needs.
  for (const name of (await readdir(source, { recursive: true })).sort().reverse()) {
    const path = join(source, name)
    if ((await stat(path)).isFile()) entries[name.replaceAll(sep, '/')] = await readFile(path)
  }
  return zipSync(entries)
}

export async function zipPlugin(file: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true })
  await writeFile(file, await pluginZip())
}
