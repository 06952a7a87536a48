import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { send, serve } from '../support/http'
import { lacksWorkers, useSite } from '../support/site'

const site = useSite()

const KEY = 'k3y0fth3h00k'
const STATIC_SITE = 'https://static.example'

/** Stands for the host. `host.answer` may return `{ status, body }`, or 'reset' to drop the connection. */
const host = { calls: [], answer: undefined }

beforeAll(async () => {
  Object.assign(host, await serve(async (request, response) => {
    host.calls.push(`${request.method} ${request.url}`)
    const answer = await host.answer?.() ?? { status: 200 }
    if (answer === 'reset') return request.socket.destroy()
    response.writeHead(answer.status).end(answer.body)
  }))
  host.hook = `${host.url}/build_hooks/${KEY}?trigger_title=Edit`
})
afterAll(() => host.stop())

const configure = (constants = {}) => site.wordpress.configure({
  PLATEN_FRONTEND_URL: STATIC_SITE,
  PLATEN_SECRET: undefined,
  PLATEN_BUILD_HOOK_URL: host.hook,
  PLATEN_BUILD_QUIET: 600,
  PLATEN_BUILD_MAX_WAIT: 3000,
  ...constants,
})

beforeEach(async () => {
  Object.assign(host, { calls: [], answer: undefined })
  await configure()
  await site.php(`delete_option( 'platen_build' );`)
})

let edits = 0
const RETITLE = `wp_update_post( array( 'ID' => get_page_by_path( 'the-last-ferry', OBJECT, 'post' )->ID, 'post_title' => $args ) );`
const edit = () => site.php(RETITLE, `Ferry ${++edits}`)
const cron = () => site.php(`do_action( 'platen_build' );`, null, ['DOING_CRON'])
const status = () => site.php('return Platen\\Rest\\Status::check();')
const health = () => site.php('return Platen\\Admin\\Site_Health::run();')

/** Moves every stored time back, as if that many seconds had gone by. */
const pass = seconds => site.php(`Platen\\Builds\\Build_State::update( function ( $state ) use ( $args ) {
  foreach ( array( 'first_edit', 'last_edit', 'calling_until', 'accepted', 'retry' ) as $time ) $state->$time -= $state->$time ? $args : 0;
  return true;
} );`, seconds)

async function callsAfter(seconds) {
  await pass(seconds)
  await cron()
  return host.calls.length
}

test('twenty quick edits cause one build, once editing has paused', async () => {
  for (let count = 0; count < 20; count++) await edit()
  expect(await site.php(`return wp_get_scheduled_event( 'platen_build' )->interval;`)).toBe(60)
  expect([await callsAfter(500), await callsAfter(100), await callsAfter(5000)]).toEqual([0, 1, 1])
  expect(host.calls).toEqual([`POST /build_hooks/${KEY}?trigger_title=Edit`])
})

test('editing that never pauses is built at the maximum wait', async () => {
  const calls = []
  for (let count = 0; count < 7; count++) {
    await edit()
    calls.push(await callsAfter(500))
  }
  expect(calls).toEqual([0, 0, 0, 0, 0, 1, 1])
  expect(await callsAfter(100)).toBe(2)
})

test('drafts and autosaves cause no build', async () => {
  await site.php(`wp_set_current_user( 1 );
    wp_update_post( array( 'ID' => wp_insert_post( array( 'post_title' => 'A draft' ) ), 'post_content' => 'More' ) );
    $autosave = new WP_REST_Request( 'POST', '/wp/v2/posts/' . get_page_by_path( 'the-last-ferry', OBJECT, 'post' )->ID . '/autosaves' );
    $autosave['content'] = 'Not saved';
    if ( rest_do_request( $autosave )->is_error() ) throw new Exception( 'The autosave failed' );`)
  expect(await callsAfter(5000)).toBe(0)
})

test('a failed call is tried again ever more slowly until the host accepts, and no message holds the address', async () => {
  const echo = `Cannot POST ${host.hook}`
  const faults = [
    [{ status: 404, body: echo }, 'may have been deleted', 10],
    ['reset', 'cannot be reached', 20],
    [{ status: 429 }, 'limit on builds', 40],
    [{ status: 200, body: JSON.stringify({ success: false, errors: [echo] }) }, 'did not accept', 80],
    ...[160, 320, 640, 900, 900].map(wait => [{ status: 500, body: echo }, 'It answered 500', wait]),
  ]
  await edit()
  let waited = 600
  for (const [index, [answer, cause, wait]] of faults.entries()) {
    host.answer = () => answer
    expect(await callsAfter(waited)).toBe(index + 1)
    const report = await status()
    expect(report.problems).toEqual([expect.stringContaining(cause)])
    expect(Math.abs(report.build.due - Date.now() / 1000 - wait)).toBeLessThan(5)
    expect(JSON.stringify(report)).not.toContain(KEY)
    waited = wait
  }
  expect(await callsAfter(800)).toBe(faults.length)
  expect(site.phpLog()).toContain('could not call the build hook')
  expect(site.phpLog()).not.toContain(KEY)

  host.answer = undefined
  expect(await callsAfter(100)).toBe(faults.length + 1)
  expect(await status()).toMatchObject({ problems: [], build: { due: null, failures: 0 } })
})

test('a call during which PHP died is made again', async () => {
  await edit()
  await pass(600)
  await expect(site.php(`add_filter( 'pre_http_request', function () { exit; } ); do_action( 'platen_build' );`)).rejects.toThrow('PHP stopped early')
  expect([await callsAfter(0), await callsAfter(30)]).toEqual([0, 1])
})

test('a save that died before it could say what changed is built', async () => {
  await site.php(`Platen\\Journal\\Journal::current()->table->run( 'UPDATE {journal} SET created = created - 60 WHERE id = %d', Platen\\Journal\\Journal::current()->open() );`)
  await cron()
  expect(await callsAfter(600)).toBe(1)
})

test('Site Health says that a build is overdue, and afterwards that it was late', async () => {
  await edit()
  expect((await health()).status).toBe('good')
  await pass(600 + 7200)
  expect(await health()).toMatchObject({ status: 'critical', description: expect.stringMatching(/2 hours overdue.*system’s cron/) })
  await cron()
  expect(await health()).toMatchObject({ status: 'recommended', description: expect.stringContaining('2 hours late') })
  await edit()
  await callsAfter(600)
  expect((await health()).status).toBe('good')
})

test.each([['with', STATIC_SITE], ['without', undefined]])('a static site %s an address gets no webhook and no notice, and previews in the theme', async (_, address) => {
  await configure({ PLATEN_FRONTEND_URL: address })
  await edit()
  expect(await status()).toMatchObject({ targets: [], pending: 0, problems: [], build: { host: '127.0.0.1', due: expect.any(Number) } })
  expect(await site.php(`wp_set_current_user( 1 ); ob_start(); Platen\\Admin\\Admin_Notice::show();
    return array( ob_get_clean(), get_preview_post_link( get_page_by_path( 'about' ) ) );`)).toEqual(['', `${site.wordpress.url}/about/?preview=true`])
})

test('a site with a server too gets both the webhook and the build', async () => {
  await configure({ PLATEN_FRONTEND_URL: site.webhooks.url, PLATEN_SECRET: site.wordpress.secret })
  await edit()
  expect([site.webhooks.requests.length, await callsAfter(600)]).toEqual([1, 1])
})

test('a malformed setting is named, and the edit waits until it is corrected', async () => {
  await configure({ PLATEN_BUILD_QUIET: 'soon' })
  expect((await status()).problems).toEqual([expect.stringContaining('PLATEN_BUILD_QUIET must be a whole number')])
  await configure({ PLATEN_BUILD_HOOK_URL: `curl -X POST ${host.hook}` })
  await edit()
  expect(await callsAfter(600)).toBe(0)
  const report = JSON.stringify(await status())
  expect(report).toContain('Correct PLATEN_BUILD_HOOK_URL')
  expect(report).not.toContain(KEY)
  await configure()
  expect(await callsAfter(10)).toBe(1)
})

describe.skipIf(lacksWorkers)('with several PHP workers', () => {
  test('an edit during the call causes another build', async () => {
    await edit()
    host.answer = () => site.wordpress.cli(['option', 'update', 'blogname', 'During the call']).then(() => undefined)
    expect(await callsAfter(600)).toBe(1)
    host.answer = undefined
    expect([await callsAfter(0), await callsAfter(600), await callsAfter(600)]).toEqual([1, 2, 2])
  })

  test('cron runs at the same time make one call, and saves at the same time lose no edit', async () => {
    await Promise.all([1, 2, 3].map(() => site.php('for ( $i = 0; $i < 10; $i++ ) Platen\\Builds\\Builds::note_edit();')))
    expect(await site.php('return Platen\\Builds\\Build_State::read()->edits;')).toBe(30)
    await pass(600)
    // The call lasts until one more run has come and gone, so at least that one meets it.
    host.answer = () => host.calls.length === 1 ? cron() : undefined
    await Promise.all([cron(), cron(), cron(), cron()])
    expect(host.calls).toHaveLength(1)
  })

  test('the build comes with no further request to WordPress, and the save does not wait for it', async () => {
    // WP-Cron's own lock keeps it from running, so that only the timer can call.
    await site.php(`set_transient( 'doing_cron', microtime( true ) );`)
    await configure({ DISABLE_WP_CRON: false, PLATEN_BUILD_QUIET: 3 })
    await edit()
    expect(host.calls).toEqual([])
    await expect.poll(() => host.calls).toHaveLength(1)
    await configure()
    await expect.poll(() => site.php('return Platen\\Builds\\Build_State::read();')).toMatchObject({ edits: 1, built: 1, timer_until: 0 })
  })

  test('a timer does not start without its key', async () => {
    await edit()
    await pass(600)
    for (const key of ['', 'guess']) await send(site.wordpress.url, `/wp-cron.php?platen_timer=${key}`)
    expect(host.calls).toEqual([])
  })

  test('WP-CLI reports the build that waits, and starts one', async () => {
    await edit()
    const { code, output } = await site.wordpress.cli(['platen', 'status'])
    expect([code, output]).toEqual([0, expect.stringMatching(/Build hook: 127\.0\.0\.1\nBuilds: .*due in 10 min/)])
    expect(await site.wordpress.cli(['platen', 'build'])).toMatchObject({ code: 0 })
    expect(await callsAfter(600)).toBe(1)
  })
})
