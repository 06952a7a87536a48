import { describe } from 'vitest'
import { testCommands } from './support/command-tests'
import { useInstalledSite } from './support/installed-site'
import { testInstalledSite } from './support/site-tests'

describe('a Nuxt 3 site, from the tarball', () => {
  const site = useInstalledSite({ nuxt: 3, source: 'tarball' })

  // First, so that the site's type check covers what "platen types" writes.
  describe('the platen command', () => testCommands(site))
  testInstalledSite(site, 3)
})
