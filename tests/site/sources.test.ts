// What plugins keep outside public posts. scripts/freshness/plugins has a stand-in for each way.
import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { installStandIns } from '../../scripts/freshness/stand-ins'
import { root } from '../../scripts/support/paths'
import { readOnceAged } from '../support/ageing'
import { send } from '../support/http'
import { entriesOf, usePurgeCheck } from '../support/purge-check'
import { HIT, useSite } from '../support/site'

const POST = '/counting-curlews/'

describe.each([['no', false], ['a', true]])('with %s persistent object cache', (_, hasObjectCache) => {
  const site = useSite({ settings: { NUXT_PUBLIC_SITE_URL: 'https://www.example.com' } })
  beforeAll(async () => {
    await installStandIns(site.wordpress)
    if (hasObjectCache) await cp(join(root, 'tests/fixtures/object-cache.php'), join(site.wordpress.wordpressDir, 'wp-content/object-cache.php'))
    expect(await site.php('return (bool) wp_using_ext_object_cache();')).toBe(hasObjectCache)
  })
  const expectPurges = usePurgeCheck(site)

  test.each([
    {
      edit: 'editing a private post that is read with get_post()',
      php: `$update( (int) get_option( 'first_snippet' ), array( 'post_content' => 'Edited' ) );`,
      changes: ['/shows/snippet/'],
      keeps: ['/', POST],
    },
    { edit: 'adding a private post', php: `add_snippet( 'Second' );`, changes: ['/shows/snippets/'], keeps: ['/shows/snippet/', '/'] },
    { edit: 'changing its meta', php: `update_post_meta( $id( 'second', 'snippet' ), 'colour', 'Red' );`, changes: ['/shows/snippets/'], keeps: ['/shows/snippet/'] },
    { edit: 'giving it a private term', php: `wp_set_object_terms( $id( 'second', 'snippet' ), 'Odd', 'snippet_kind' );`, changes: ['/shows/snippets/'], keeps: ['/'] },
    {
      edit: 'renaming that term',
      php: `wp_update_term( get_term_by( 'slug', 'odd', 'snippet_kind' )->term_id, 'snippet_kind', array( 'name' => 'Even' ) );`,
      changes: ['/shows/snippets/'],
      keeps: ['/shows/snippet/', '/'],
    },
    {
      edit: 'adding a row for one post',
      php: `$wpdb->insert( 'wp_notes', array( 'post_id' => $id( 'counting-curlews' ), 'url' => 'a', 'note' => 'Members only' ) );`,
      changes: [POST, '/shows/notes/', '/feed/'],
      keeps: ['/about/', '/the-last-ferry/'],
    },
    {
      edit: 'adding a redirect rule',
      php: `$wpdb->insert( 'wp_notes', array( 'url' => '/about/', 'note' => '/tides/' ) );`,
      changes: ['/about/'],
      keeps: [POST, '/'],
    },
    { edit: 'deleting it', php: `$wpdb->delete( 'wp_notes', array( 'note' => '/tides/' ) );`, changes: ['/about/'], keeps: [POST] },
    {
      edit: 'renaming a post that a plugin reads in SQL',
      php: `$update( 'the-last-ferry', array( 'post_title' => str_repeat( 'Long ', 20 ) ) );`,
      changes: ['/shows/longest/'],
      keeps: [POST],
    },
    {
      edit: 'saving a post, which deletes a transient that someone else had filled',
      before: `do_shortcode( '[newest]' ); platen_purge( 'all' );`,
      php: `wp_insert_post( array( 'post_title' => 'Newest', 'post_status' => 'publish' ) );`,
      changes: ['/shows/newest/'],
      keeps: ['/about/'],
    },
    { edit: 'filling a transient again', before: `delete_transient( 'newest_title' );`, php: `do_shortcode( '[newest]' );`, keeps: ['/shows/newest/'] },
    { edit: 'setting a site transient that was missing', php: `set_site_transient( 'rate', 'One' );`, changes: ['/shows/rate/'], keeps: ['/'] },
    { edit: 'overwriting it', php: `set_site_transient( 'rate', 'Two' );`, changes: ['/shows/rate/'], keeps: ['/'] },
    { edit: 'deleting it', php: `delete_site_transient( 'rate' );`, changes: ['/shows/rate/'], keeps: ['/'] },
    ...[false, true].map(writesThrough => ({
      edit: `${writesThrough ? 'overwriting' : 'deleting'} a row that someone else had cached`,
      before: `do_shortcode( '[price][prices]' ); platen_purge( 'all' );`,
      php: `set_price( 1, uniqid(), ${writesThrough} );`,
      changes: ['/shows/price/', '/shows/prices/'],
      keeps: ['/', '/shows/rate/'],
    })),
    { edit: 'an option that SQL finds by the start of its name', php: `add_option( 'model_batch_job_b', 1 );`, changes: ['/shows/jobs/'], keeps: [POST] },
    {
      edit: 'unpublishing a post whose comment is among the latest',
      before: `$update( $id( 'tides', 'page' ), array( 'post_content' => '<!-- wp:latest-comments /-->' ) );`,
      php: `$update( 'the-causeway-at-first-light', array( 'post_status' => 'draft' ) );`,
      changes: ['/tides/'],
    },
    { edit: 'an option with another name', php: `add_option( 'model_other_job', 1 );`, keeps: ['/shows/jobs/'] },
    { edit: 'saving an option that is read at load, beside a post', php: `save_early_snippet( 'Early' );`, changes: ['/shows/early/'] },
  ])('$edit purges what it changes, and no more', expectPurges)

  test('visits to WordPress itself purge nothing, and cost no journal entry', async () => {
    const paths = [POST, '/', '/nothing-here/']
    // The theme's first page makes a navigation menu.
    await send(site.wordpress.url, '/')
    for (const path of paths) await site.get(path)
    const id = await site.id('counting-curlews')
    const views = () => site.php(`return (int) $GLOBALS['wpdb']->get_var( "SELECT count FROM wp_post_views WHERE id = $args" );`, id)
    const before = await views()
    const entries = await entriesOf(site, async () => {
      for (const path of [...paths, `${POST}?add-to-cart=5`]) await send(site.wordpress.url, path)
      const headers = { 'content-type': 'application/x-www-form-urlencoded' }
      await send(site.wordpress.url, '/wp-admin/admin-ajax.php', { method: 'POST', headers, body: `action=count_view&id=${id}` })
    })
    expect(await views()).toBe(before + 3)
    expect(entries).toEqual([])
    for (const path of paths) expect((await site.get(path)).cache, path).toBe(HIT)
  })

  test('an option that each visit makes anew purges when more than its time has changed', async () => {
    await site.get(POST)
    await site.php(`$GLOBALS['wpdb']->update( 'wp_options', array( 'option_value' => serialize( array( 'time' => 1, 'hash' => 'old' ) ) ), array( 'option_name' => 'visit_stylesheet' ) );
      wp_cache_flush();`)
    const entries = await entriesOf(site, () => send(site.wordpress.url, POST))
    expect(entries.map(({ cause }) => cause).join()).toContain('visit_stylesheet')
  })

  test('what no answer has read costs no journal entry', async () => {
    expect(await entriesOf(site, () => site.php(`
      update_option( 'last_run', uniqid() );
      set_transient( 'unread', uniqid(), 60 );
      wp_cache_set( 'unread', uniqid(), 'jobs' );
      $GLOBALS['wpdb']->query( 'DELETE FROM wp_not_found' );`))).toEqual([])
  })

  test('a page ages with a transient that someone else has set, and its next reader waits for the new one', async () => {
    await site.php(`set_site_transient( 'rate', 'Short-lived', 5 );`)
    expect((await site.get('/shows/rate/')).text).toContain('Short-lived')
    await readOnceAged(site, '/shows/rate/')
    await expect.poll(() => site.php(`return get_site_transient( 'rate' );`)).toBe(false)
    expect((await site.get('/shows/rate/')).text).not.toContain('Short-lived')
  })

  test('a list of months that a plugin narrows to a term follows the posts in that term', async () => {
    await site.plugin(`add_filter( 'getarchives_join', fn ( $sql ) => "$sql JOIN wp_term_relationships AS kept ON kept.object_id = ID" );
      add_filter( 'getarchives_where', fn ( $sql ) => "$sql AND kept.term_taxonomy_id = " . get_category_by_slug( 'kitchen' )->term_taxonomy_id );`)
    await expectPurges({
      before: `wp_insert_post( array( 'post_type' => 'page', 'post_name' => 'months', 'post_status' => 'publish', 'post_content' => '<!-- wp:archives {"showPostCounts":true} /-->' ) );`,
      // WordPress itself keeps the list in an object cache until a post changes.
      php: `wp_set_post_categories( $id( 'the-last-ferry' ), $category( 'kitchen' ) ); wp_cache_set_posts_last_changed();`,
      changes: ['/months/'],
    })
  })
})
