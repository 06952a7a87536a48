import { expect, test } from 'vitest'
import { createLog } from '../../server/base/log'
import { prepareResponse } from '../../server/cache/response'
import { TaggedCache } from '../../server/cache/tagged-cache'
import { readSettings } from '../../server/settings/settings'
import { createDirectory, SITES_TAG } from '../../server/sites/directory'

const siteAt = (id, path) => ({ id, home: `https://cms.example.com${path}`, address: `cms.example.com${path}`, host: '', path })

test('a site that is added just after a failed probe is there at once', async () => {
  const sites = [siteAt(1, '')]
  const cache = new TaggedCache({ maxBytes: 1e6 })
  const directory = createDirectory({
    cache,
    source: async () => ({ value: await prepareResponse(200, {}, Buffer.from(JSON.stringify({ front: '', sites }))), tags: [], bytes: 1, freshUntil: Infinity, reuse: 'store' }),
    probe: async () => {},
    onChange() {},
    settings: readSettings({ NUXT_WORDPRESS_URL: 'https://cms.example.com' }),
    base: '',
    log: createLog({ write() {} }),
  })
  expect(await directory.read()).toBe(null)
  directory.hear(true)
  expect((await directory.read()).all).toHaveLength(1)

  sites.push(siteAt(2, '/two'))
  cache.purge([SITES_TAG])
  expect((await directory.read()).at('', '/two/news/').id).toBe(2)
})
