// The journal's behaviour, for each database that it is tested on.
import { afterEach, expect, onTestFinished, test } from 'vitest'
import { send, startRelay } from './http'
import { HIT, lacksWorkers, sign } from './site'

export function testJournal(site) {
  const PAGE = '/counting-curlews/'
  const FIND = `$id = get_page_by_path( 'counting-curlews', OBJECT, 'post' )->ID;`
  let edits = 0

  /** Changes a post, and returns its new text. */
  async function edit(slug = 'counting-curlews') {
    const text = `Edit number ${++edits}.`
    await site.php(`wp_update_post( array( 'ID' => get_page_by_path( $args[0], OBJECT, 'post' )->ID, 'post_content' => $args[1] ) );`, [slug, text])
    return text
  }
  const sql = (query, ...args) => site.php(`return Platen\\Journal\\Journal::current()->table->run( ...$args )['rows'];`, [query, ...args])
  const pending = () => site.php(`return Platen\\Journal\\Journal::current()->count_pending();`)
  const failures = () => site.php(`return (object) Platen\\Journal\\Delivery::failures();`)
  const lapse = () => site.php(`update_option( 'platen_failures', array_map( fn ( $failure ) => array( 'retry' => 0 ) + $failure, Platen\\Journal\\Delivery::failures() ) );
    wp_clear_scheduled_hook( 'platen_retry' ); wp_schedule_single_event( time() - 1, 'platen_retry' );`)
  const retry = () => site.php(`do_action( 'platen_retry' );`)
  const shows = (frontEnd, text, path = PAGE) => expect.poll(async () => (await frontEnd.get(path)).text).toContain(text)
  const follower = async () => {
    const frontEnd = await site.otherFrontEnd({ NUXT_JOURNAL_INTERVAL: lacksWorkers ? '3' : '0.3' })
    for (const path of [PAGE, '/about/']) await frontEnd.get(path)
    return frontEnd
  }

  async function read(cursor = '', at = new Date()) {
    const body = JSON.stringify({ cursor })
    const { origin, pathname } = new URL(`${site.wordpress.url}/index.php`)
    const headers = { 'content-type': 'application/json', ...sign(site.wordpress.secret, body, at) }
    const { json } = await send(origin, `${pathname}?rest_route=/platen/v1/journal&_platen=1`, { method: 'POST', body, headers })
    return { ...json, tags: json.entries?.flatMap(entry => entry.tags) }
  }

  afterEach(async () => {
    site.webhooks.fault = undefined
    await site.php(`Platen\\Journal\\Delivery::send();`)
  })

  test('a failed webhook is sent again, after longer and longer waits, until it is acknowledged', async () => {
    await site.get(PAGE)
    site.webhooks.fault = () => ({ status: 500, bytes: 'Broken' })
    const text = await edit()
    const waits = []
    for (let tries = 0; tries < 3; tries++) {
      waits.push(await site.php(`return wp_next_scheduled( 'platen_retry' ) - time();`))
      await lapse()
      await retry()
    }
    expect(waits).toEqual([5, 10, 20].map(wait => expect.toSatisfy(left => left <= wait && left > wait - 5)))

    site.webhooks.fault = undefined
    await retry()
    expect([site.webhooks.requests.length, await pending()]).toEqual([4, 1])
    await lapse()
    await retry()
    expect((await site.get(PAGE)).text).toContain(text)
    expect([await pending(), await failures(), await site.php(`return wp_next_scheduled( 'platen_retry' );`)]).toEqual([0, {}, false])
  })

  test('each target gets what it lacks, and one that fails holds up no other', async () => {
    const second = await site.otherFrontEnd()
    const relay = await startRelay(() => second.url)
    onTestFinished(relay.stop)
    await site.constants({ PLATEN_TARGETS: `${relay.url}/, ${site.webhooks.url}` })
    for (const frontEnd of [site, second]) for (const path of [PAGE, '/the-last-ferry/']) await frontEnd.get(path)

    relay.fault = () => 'reset'
    const texts = [await edit(), await edit('the-last-ferry')]
    expect((await site.get(PAGE)).text).toContain(texts[0])
    expect(Object.keys(await failures())).toEqual([relay.url])

    relay.fault = undefined
    await lapse()
    await retry()
    expect([(await second.get(PAGE)).text, (await second.get('/the-last-ferry/')).text]).toEqual(texts.map(text => expect.stringContaining(text)))
    expect([site.webhooks.requests.length, relay.requests.length, await pending()]).toEqual([2, 3, 0])
  })

  test('with every webhook lost, a front end catches up, and purges no more than changed', async () => {
    const frontEnd = await follower()
    await shows(frontEnd, await edit())
    expect((await frontEnd.get('/about/')).cache).toBe(HIT)
  })

  test('what a webhook has purged, the journal does not purge again', async () => {
    const frontEnd = await follower()
    await site.constants({ PLATEN_TARGETS: frontEnd.url })
    site.upstream.fault = (request, forward) => request.url.includes('/journal') ? 'reset' : forward()
    await expect.poll(async () => (await frontEnd.get('/api/health')).json.journal.state).toBe('unreachable')
    await shows(frontEnd, await edit())
    site.upstream.fault = undefined
    await expect.poll(async () => (await frontEnd.get('/api/health')).json.journal.state).toBe('ok')
    expect((await frontEnd.get(PAGE)).cache).toBe(HIT)
  })

  test('after an outage, a front end catches up long before its interval', async () => {
    const frontEnd = await site.otherFrontEnd()
    await frontEnd.get(PAGE)
    site.upstream.fault = () => 'reset'
    expect((await frontEnd.get('/tides/')).status).toBe(503)
    const text = await edit()
    site.upstream.fault = undefined
    await frontEnd.get('/tides/')
    await shows(frontEnd, text)
  })

  test('on a WordPress that nobody visits, a front end keeps retries and scheduled posts moving', async () => {
    await site.get(PAGE)
    site.webhooks.fault = () => 'reset'
    const text = await edit()
    site.webhooks.fault = undefined
    await lapse()
    const frontEnd = await follower()
    await shows(site, text)

    expect((await site.get('/on-the-dot/')).status).toBe(404)
    await site.php(`$id = wp_insert_post( array( 'post_title' => 'On the dot', 'post_status' => 'future', 'post_date' => '2099-01-01' ) );
      $GLOBALS['wpdb']->update( 'wp_posts', array( 'post_date_gmt' => '2020-01-01 00:00:00', 'post_date' => '2020-01-01 00:00:00' ), array( 'ID' => $id ) );
      wp_schedule_single_event( time() - 1, 'publish_future_post', array( $id ) );`)
    await shows(site, 'On the dot', '/on-the-dot/')
    expect(frontEnd.output()).not.toContain('"warn"')
  })

  test('webhooks that come twice and in the wrong order leave nothing stale', async () => {
    const held = []
    site.webhooks.fault = (_, forward) => held.push(forward) && { status: 200 }
    await edit()
    await site.get(PAGE)
    const text = await edit()
    for (const forward of [held[1], held[0], held[1], held[0]]) {
      expect((await forward()).status).toBe(200)
      expect((await site.get(PAGE)).text).toContain(text)
    }
  })

  test('saves at once all get through', async () => {
    const slugs = ['counting-curlews', 'the-last-ferry', 'the-geese-are-back']
    const { cursor } = await read()
    for (const slug of slugs) await site.get(`/${slug}/`)
    const texts = await Promise.all(slugs.map(edit))
    for (const [at, slug] of slugs.entries()) expect((await site.get(`/${slug}/`)).text).toContain(texts[at])
    expect([(await read(cursor)).entries.length, await pending()]).toEqual([3, 0])
  })

  test('an entry that commits late, or was open, is not skipped', async () => {
    const { cursor } = await read()
    const open = await site.php(`return Platen\\Journal\\Journal::current()->open();`)
    const insert = (id, tag) => sql(`INSERT INTO {journal} VALUES (%d, %s, %d, 'done', %s, '""', '', 0, '')`, id, `uid${id}`, Math.floor(Date.now() / 1000), tag)
    await insert(open + 2, 'second')
    const first = await read(cursor)
    const started = await read()
    expect(first.tags).toEqual(['second'])

    await insert(open + 1, 'late')
    await site.php(`Platen\\Journal\\Journal::current()->close( $args, array( 'slow' ), '' );`, open)
    const second = await read(first.cursor)
    expect([second.tags, (await read(started.cursor)).tags, (await read(second.cursor)).tags]).toEqual([['slow', 'late'], ['slow', 'late'], []])
  })

  test.each([
    ['a fatal error', `str_repeat( 'x', 1 << 30 )`, false],
    ['a plugin that exits', 'exit', true],
  ])('%s straight after the write still purges', async (text, php, isExact) => {
    for (const path of [PAGE, '/about/']) await site.get(path)
    await expect(site.php(`${FIND} add_action( 'clean_post_cache', function () { ${php}; }, 0 );
      wp_update_post( array( 'ID' => $id, 'post_content' => $args ) );`, text)).rejects.toThrow('PHP stopped early')
    await shows(site, text)
    expect((await site.get('/about/')).cache === HIT).toBe(isExact)
  })

  test.skipIf(lacksWorkers)('PHP that is killed straight after the write, before any hook, purges everything', async ({ skip }) => {
    if (!await site.php(`return function_exists( 'posix_kill' );`)) skip()
    const frontEnd = await follower()
    await site.wordpress.cli(['eval', `${FIND} add_action( 'clean_post_cache', fn () => posix_kill( getmypid(), 9 ), PHP_INT_MIN );
      wp_update_post( array( 'ID' => $id, 'post_content' => 'Last words' ) );`])
    expect([(await frontEnd.get(PAGE)).cache, site.webhooks.requests]).toEqual([HIT, []])

    await sql(`UPDATE {journal} SET created = created - 31 WHERE state = 'open'`)
    await shows(frontEnd, 'Last words')
    await expect.poll(() => site.webhooks.requests.map(request => JSON.parse(request.body).tags)).toContainEqual(['all'])
  })

  test('a long request journals as it goes, leaves nothing open while it only reads, and sends one webhook', async () => {
    const { cursor } = await read()
    const open = await site.php(`$now = time();
      $purges = new Platen\\Journal\\Purges( Platen\\Journal\\Journal::current(), function () use ( &$now ) { return $now; } );
      $purges->register();
      foreach ( array( 'one', 'two', array() ) as $tag ) { $purges->add( (array) $tag ); $now += 10; $GLOBALS['wpdb']->query( 'SELECT 1' ); }
      return Platen\\Journal\\Journal::current()->table->run( "SELECT id FROM {journal} WHERE state = 'open'" )['rows'];`)
    expect([open, (await read(cursor)).entries.map(entry => entry.tags.sort())]).toEqual([[], [['one'], ['one', 'two'], ['two']]])
    expect(site.webhooks.requests.map(request => JSON.parse(request.body).tags.sort())).toEqual([['one', 'two']])
  })

  test('pruning keeps a cursor that is up to date, loses one that is not, and forgets nothing undelivered', async () => {
    const behind = await read()
    site.webhooks.fault = () => 'reset'
    await edit()
    await edit()
    const current = await read()
    await sql('UPDATE {journal} SET created = created - 700000')
    await edit()
    await site.php(`do_action( 'platen_tidy' );`)

    expect(await sql('SELECT id FROM {journal}')).toHaveLength(2)
    expect([(await read(behind.cursor)).reset, await read(current.cursor)]).toMatchObject([true, { reset: false, tags: expect.not.arrayContaining(['all']) }])
    site.webhooks.fault = undefined
    await site.php(`Platen\\Journal\\Delivery::send();`)
    expect(JSON.parse(site.webhooks.requests.at(-1).body).tags).toEqual(['all'])
  })

  test.each([
    ['has been restored from a backup', `$wpdb->query( "DELETE FROM wp_platen_journal ORDER BY id DESC LIMIT 2" );`],
    ['has been restored, and edited since', `$wpdb->query( "UPDATE wp_platen_journal SET uid = 'other'" );`],
    ['is from before the plugin', `delete_option( 'platen_schema' );`],
    ['has lost the table', `$wpdb->query( 'DROP TABLE wp_platen_journal' );`],
  ])('a database that %s purges everything', async (what, php) => {
    await edit()
    const frontEnd = await follower()
    await site.php(`global $wpdb; $wpdb->update( 'wp_posts', array( 'post_content' => $args ), array( 'post_name' => 'about' ) ); ${php}`, what)
    await shows(frontEnd, what, '/about/')
    expect(await site.php(`return (int) get_option( 'platen_schema' );`)).toBe(1)
  })

  test('only a front end with the secret reads the journal, whatever its clock says', async () => {
    const { origin, pathname } = new URL(`${site.wordpress.url}/index.php`)
    expect(await send(origin, `${pathname}?rest_route=/platen/v1/journal&cursor=`, { method: 'POST' })).toMatchObject({ status: 401, json: { code: 'platen_bad_signature' } })
    expect(await read('', new Date(0))).toMatchObject({ reset: true })
    for (const cursor of ['nonsense', '[1e99]', '{"0":[]}', '[1,[],"x"]', '[1,"a",{"1) OR (1":9999999999}]']) expect(await read(cursor), cursor).toMatchObject({ reset: true })
  })

  test('a title that is not even UTF-8 does not keep an entry out of the journal', async () => {
    const { cursor } = await read()
    await site.php(`platen_purge( 'odd', "😀 \\xFF %s {journal}" );`)
    expect((await read(cursor)).tags).toEqual(['odd'])
  })
}
