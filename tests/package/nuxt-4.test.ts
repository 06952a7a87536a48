import { readdir } from 'node:fs/promises'
import { join, relative } from 'node:path'
import { describe, expect, inject, test } from 'vitest'
import { useInstalledSite } from './support/installed-site'
import { hasNode22, node22Folder } from './support/node-22'
import { testInstalledSite } from './support/site-tests'

describe.skipIf(!hasNode22)('a Nuxt 4 site on Node 22, from a git URL', () => {
  const site = useInstalledSite({ nuxt: 4, source: 'gitUrl', appFolder: 'app', nodeFolder: node22Folder })

  testInstalledSite(site, 4)

  test('it has the same files as the tarball', async () => {
    const layer = join(site.dir, 'node_modules/nuxt-platen')
    const entries = await readdir(layer, { recursive: true, withFileTypes: true })
    const files = entries.filter(entry => entry.isFile()).map(entry => relative(layer, join(entry.parentPath, entry.name)))
    expect(files.filter(file => !file.startsWith('node_modules/')).sort()).toEqual(inject('packedFiles'))
  })

  test('its server code passes the type check, which Nuxt 4 keeps apart', () => site.shell.run(['npx', 'tsc', '--noEmit', '-p', '.nuxt/tsconfig.server.json']))
})
