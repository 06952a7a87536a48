import { expect, test, vi } from 'vitest'
import { createGate } from '../../server/base/gate'
import { Outage } from '../../server/base/outage'
import { createImageAddresses } from '../../server/images/address'
import { ImageCache } from '../../server/images/cache'
import { createImageReader } from '../../server/images/images'
import { kindOf } from '../../server/images/kind'
import { createImageRewriter } from '../../server/images/markup'
import { createUploadFinder } from '../../server/images/uploads'

const SITE = { home: 'https://cms.test', url: 'https://cms.test', files: ['https://cms.test/wp-content', 'https://cms.test/wp-content/uploads'] }
const UPLOADS = SITE.files[1]
const addressesFor = (options = {}) => createImageAddresses({ base: '', site: '', secrets: ['one'], ...options })
const rewriter = createImageRewriter({ findUpload: createUploadFinder(SITE, true), addresses: addressesFor(), movesOriginals: true, column: 640 })
const move = html => rewriter.content(html).replace(/-[\w-]{11}\//g, '/')

test('a srcset is made from its widest file, and ends at that file\'s width', () => {
  expect(move(`<img class="wp-image-7" src="${UPLOADS}/a-300x200.jpg" srcset="${UPLOADS}/a,b.jpg 400w, ${UPLOADS}/a-300x200.jpg 300w">`))
    .toBe(`<img class="wp-image-7" src="${UPLOADS}/a-300x200.jpg" srcset="/_img/160/7/a,b.jpg 160w, /_img/320/7/a,b.jpg 320w, /_img/480/7/a,b.jpg 400w">`)
})

test('backgrounds, posters and images with no srcset get one copy', () => {
  expect(move(`<div style="background-image:url(${UPLOADS}/a.jpg)"><video poster="/wp-content/uploads/b.png"></video><img width=150 src='${UPLOADS}/c.jpg'></div>`))
    .toBe('<div style="background-image:url(/_img/2048/0/a.jpg)"><video poster="/_img/2048/0/b.png"></video><img width=150 src="/_img/320/0/c.jpg"></div>')
})

test.each([
  '<img src="https://other.test/wp-content/uploads/a.jpg">',
  '<img src="https://cms.test/wp-content/plugins/a.jpg">',
  `<img src="${UPLOADS}/sites/2/a.jpg">`,
  `<img src="${UPLOADS}/a.jpg?token=1">`,
  `<img src="${UPLOADS}/a.jpg" srcset="${UPLOADS}/b.jpg 2x">`,
  `<a href="${UPLOADS}/a.jpg">&lt;img src="${UPLOADS}/a.jpg"&gt;</a>`,
  `<script>x = '<img src="${UPLOADS}/a.jpg">'</script>`,
])('%s stays', html => expect(move(html)).toBe(html))

test('sizes end at the column, except in a wide block', () => {
  const image = (name, more = '') => `<img${more} width="1024" height="500" srcset="${UPLOADS}/${name}.jpg 1024w" sizes="(max-width: 1024px) 100vw, 1024px">`
  const html = `${image('a')}<div class="alignwide"><figure></figure><figure>${image('b')}</figure></div>${image('c', ' loading="lazy"')}`
  expect([...move(html).matchAll(/sizes="([^"]+)/g)].map(([, sizes]) => sizes))
    .toEqual(['(max-width: 640px) 100vw, 640px', '(max-width: 1024px) 100vw, 1024px', 'auto, (max-width: 640px) 100vw, 640px'])
})

test('a ticket holds for one file of one site, and through a change of secrets', () => {
  const url = addressesFor().write({ id: 7, path: '/a.jpg' }, 320).slice('/_img'.length)
  const isSigned = (options, given = url) => addressesFor(options).read(given).isSigned
  expect([isSigned(), isSigned({ secrets: ['two', 'one'] }), isSigned({}, url.replace('/320/', '/640/'))]).toEqual([true, true, true])
  expect([isSigned({ secrets: ['two'] }), isSigned({ site: '2::' }), isSigned({}, url.replace('/7-', '/8-'))]).toEqual([false, false, false])
})

test('a PNG and an AVIF that move are told from those that do not', () => {
  const png = (...names) => Buffer.from(`\x89PNG\r\n\x1A\n${names.map(name => `\0\0\0\x04${name}acTL....`).join('')}`, 'latin1')
  const avif = brand => Buffer.from(`\0\0\0\x18ftyp${brand}\0\0\0\0avifmif1`, 'latin1')
  expect([png('IHDR', 'IDAT'), png('IHDR', 'acTL', 'IDAT'), avif('avif'), avif('avis')].map(file => kindOf(file).isStill)).toEqual([true, false, true, false])
})

function reader(overrides = {}) {
  const gate = () => createGate({ concurrency: 1, maxWaiting: 100, maxWaitMs: 10_000 })
  const parts = {
    cache: new ImageCache(100_000),
    scope: { key: '', tags: '' },
    gates: { downloads: gate(), conversions: gate() },
    addresses: addressesFor(),
    readSite: async () => SITE,
    download: vi.fn(async (_, path) => ({ note: { is: 'image', hash: path, kind: { type: 'image/jpeg', isStill: true } }, body: Buffer.alloc(10_000) })),
    convert: vi.fn(async () => Buffer.alloc(1000)),
    maxAgeMs: 60_000,
    patienceMs: 10_000,
    log: { throttled: vi.fn() },
    ...overrides,
  }
  const read = createImageReader(parts)
  return {
    ...parts,
    async get(path = '/a.jpg') {
      const { value, reuse } = (await read({ id: 7, path, width: 320, isSigned: true }, 'avif')).entry
      return `${value.identity.headers['content-type']} ${reuse}`
    },
  }
}

test('readers share one conversion, and a purge of everything has WordPress asked again but converts nothing', async () => {
  const { get, cache, download, convert } = reader()
  await Promise.all([get(), get()])
  cache.purgeAll()
  expect(await get()).toBe('image/avif store')
  expect([download.mock.calls.length, convert.mock.calls.length]).toEqual([2, 1])
})

test('a visitor whose copy is late gets the original, unstored, and the next gets the copy', async () => {
  let finish
  const { get } = reader({ patienceMs: 1, convert: () => new Promise(resolve => (finish = resolve)) })
  expect(await get()).toBe('image/jpeg share')
  finish(Buffer.alloc(1000))
  await expect.poll(get).toBe('image/avif store')
})

test('a converter that dies is logged, and tried again', async () => {
  const { get, convert, log } = reader()
  convert.mockRejectedValueOnce(new Error('The converter ended with SIGKILL.'))
  expect([await get(), await get()]).toEqual(['image/jpeg share', 'image/avif store'])
  expect(log.throttled).toHaveBeenCalledWith('image_failure', expect.stringContaining('SIGKILL'))
})

test('an aged image outlasts an outage, and a purged one does not', async () => {
  const { get, cache, download } = reader({ maxAgeMs: 0 })
  await get()
  download.mockRejectedValue(new Outage('cannot be reached', ''))
  expect(await get()).toBe('image/avif store')
  cache.purge(['post:7'])
  await expect(get()).rejects.toThrow('cannot be reached')
})

test('the cache stays within its budget, and originals give way to the copies that people read', async () => {
  const { get, cache, convert } = reader()
  await Promise.all([get(), get()])
  for (let at = 0; at < 50; at++) await get(`/${at}.jpg`)
  await get()
  expect([cache.size.bytes <= 100_000, convert.mock.calls.length]).toEqual([true, 51])
})
