import { expect, test } from 'vitest'
import { testJournal } from '../support/journal-cases'
import { HIT, useSite } from '../support/site'

const site = useSite()

testJournal(site)

const edit = text => site.php(`wp_update_post( array( 'ID' => get_page_by_path( 'tides' )->ID, 'post_content' => $args ) );`, text)

test('the secret changes without a refused webhook or catch-up', async () => {
  const [old, fresh] = [site.wordpress.secret, `whsec_${Buffer.alloc(32, 7).toString('base64')}`]
  for (const [step, [ofFrontEnd, ofWordPress]] of [[old, `${fresh} ${old}`], [fresh, `${fresh} ${old}`], [`${old},${fresh}`, fresh]].entries()) {
    await site.constants({ PLATEN_SECRET: ofWordPress })
    const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_SECRET: ofFrontEnd })
    await site.constants({ PLATEN_SECRET: ofWordPress, PLATEN_TARGETS: frontEnd.url })
    await frontEnd.get('/tides/')
    await edit(`Step ${step}`)
    expect((await frontEnd.get('/tides/')).text).toContain(`Step ${step}`)
    expect((await frontEnd.get('/api/health')).json.journal.state).toBe('ok')
  }
})

test('with its clock an hour off, a front end says so, as does WordPress, and it still catches up', async () => {
  const clock = 'const Real = Date; globalThis.Date = class extends Real { constructor(...a) { super(...a.length ? a : [Date.now()]) } static now() { return Real.now() + 3600000 } }'
  const frontEnd = await site.otherFrontEnd({ NUXT_JOURNAL_INTERVAL: '2', NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(clock)}` })
  await site.constants({ PLATEN_TARGETS: frontEnd.url })
  await frontEnd.get('/tides/')
  await edit('An hour off')

  expect(await site.php(`return Platen\\Journal\\Delivery::problems();`)).toEqual([expect.stringMatching(/timestamp is 3\d\d\d s off.*clocks/)])
  await expect.poll(async () => (await frontEnd.get('/tides/')).text).toContain('An hour off')
  expect(frontEnd.output()).toMatch(/clocks of WordPress and this server are 3\d\d\d s apart/)
})

test('a front end that started without WordPress purges what it read before its first catch-up', async () => {
  site.upstream.fault = (request, forward) => request.url.includes('/journal') ? 'reset' : forward()
  const frontEnd = await site.otherFrontEnd({ NUXT_JOURNAL_INTERVAL: '1' })
  await frontEnd.get('/tides/')
  await edit('Before the first cursor')
  site.upstream.fault = undefined
  await expect.poll(async () => (await frontEnd.get('/tides/')).text).toContain('Before the first cursor')
})

test('a plugin without a journal still works, and the log says what is missing', async () => {
  await site.plugin(`add_filter( 'rest_endpoints', fn ( $routes ) => array_diff_key( $routes, array( '/platen/v1/journal' => 1 ) ) );`)
  const frontEnd = await site.otherFrontEnd()
  await frontEnd.get('/tides/')
  expect((await frontEnd.get('/tides/')).cache).toBe(HIT)
  await expect.poll(async () => (await frontEnd.get('/api/health')).json).toMatchObject({ wordpress: { reachable: true }, journal: { state: 'unsupported' } })
  expect(frontEnd.output()).toContain('WordPress has no journal')
})

test('a database that refuses the journal still sends the webhook', async () => {
  await site.plugin(`add_filter( 'query', fn ( $sql ) => str_contains( $sql, 'platen_journal' ) ? 'SELECT refused FROM nowhere' : $sql );`)
  await site.get('/tides/')
  await edit('No journal')
  expect((await site.get('/tides/')).text).toContain('No journal')
  expect(site.phpLog()).toContain('Platen cannot write its journal')
})

test('an edit during a slow render is not overwritten by that render', async () => {
  await site.purge(['all'])
  let isFirst = true
  site.upstream.fault = async (request, forward) => {
    const answer = await forward()
    if (request.url.includes('resolve') && isFirst) {
      isFirst = false
      await edit('Saved meanwhile')
    }
    return answer
  }
  expect((await site.get('/tides/')).text).toContain('Saved meanwhile')
  expect(await site.get('/tides/')).toMatchObject({ cache: HIT, text: expect.stringContaining('Saved meanwhile') })
})
