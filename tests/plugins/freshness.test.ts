// Real plugins, all active at once, on php-fpm and MariaDB.
import { tmpdir } from 'node:os'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { startRedis } from '../../scripts/support/redis'
import { hasPlugin, installPlugins, useRedisObjectCache } from '../../scripts/wordpress/real-plugins'
import { send } from '../support/http'
import { addCode } from '../support/plugins'
import { entriesOf, HELPERS, readAll, usePurgeCheck } from '../support/purge-check'
import { HIT, useSite } from '../support/site'
import { asAdmin, runCronFor, settle } from './support/owner'

const SLUGS = ['tablepress', 'wpforms-lite', 'redirection', 'paid-memberships-pro', 'all-in-one-seo-pack', 'insert-headers-and-footers', 'woocommerce', 'post-views-counter']
const [POST, OTHER] = ['/counting-curlews/', '/the-last-ferry/']
const testWith = slug => test.skipIf(!hasPlugin(slug))

for (const hasObjectCache of [true, false]) describe.skipIf(hasObjectCache && !hasPlugin('redis-cache'))(`${hasObjectCache ? 'with' : 'without'} Redis Object Cache`, () => {
  let redis, admin
  afterAll(() => redis?.stop())
  const site = useSite({ stack: { php: 'fpm', database: 'mariadb' }, settings: { NUXT_PUBLIC_SITE_URL: 'https://www.example.com' } })
  beforeAll(async () => {
    if (hasObjectCache) await useRedisObjectCache(site.wordpress, (redis = await startRedis(tmpdir())).port)
    await installPlugins(site.wordpress, [...SLUGS, ...hasObjectCache ? ['redis-cache'] : []])
    admin = await asAdmin(site)
    await admin.get('index.php')
    await send(site.wordpress.url, '/')
    await runCronFor(site, 120)
    expect(await site.php('return (bool) wp_using_ext_object_cache();')).toBe(hasObjectCache)
  })
  // Each render counts a view, which also changes the checksum of the post's HTML.
  const expectPurges = usePurgeCheck(site, { ignored: /post-views-count">\d+|data-served="\w+"|<script type="application\/json".*/g })
  const addPage = (slug, content) => `wp_insert_post( array( 'post_type' => 'page', 'post_status' => 'publish', 'post_title' => '${slug}', 'post_content' => ${content} ) );`

  /** For a page of which no two renders are the same: TablePress says when it has used its cache, and WPForms prints the time. */
  async function expectText({ before, php, path, text }) {
    await site.php(HELPERS + before)
    await readAll(site, [path, POST])
    expect(await site.get(path)).toMatchObject({ cache: HIT, text: expect.not.stringContaining(text) })
    await site.php(HELPERS + php)
    expect([(await site.get(path)).text, (await site.get(POST)).cache]).toEqual([expect.stringContaining(text), HIT])
  }

  testWith('tablepress')('TablePress: an edited table shows', () => expectText({
    before: `$model = TablePress::$model_table;
      $table = $model->add( array( 'name' => 'Tides', 'data' => array( array( 'High', 'Low' ), array( 'Noon', 'Dusk' ) ), 'visibility' => array( 'rows' => array( 1, 1 ), 'columns' => array( 1, 1 ) ) ) + $model->get_table_template() );
      ${addPage('table', '"[table id=$table /]"')}`,
    php: `$table = TablePress::$model_table->load( '1' ); $table['data'][1][0] = 'Midnight'; TablePress::$model_table->save( $table );`,
    path: '/table/',
    text: 'Midnight',
  }))

  testWith('wpforms-lite')('WPForms: an edited form shows', () => {
    const save = label => `wpforms()->obj( 'form' )->update( $form, array( 'id' => $form, 'field_id' => 2, 'settings' => array( 'form_title' => 'Ask', 'submit_text' => 'Send' ),
      'fields' => array( 1 => array( 'id' => '1', 'type' => 'text', 'label' => '${label}', 'size' => 'medium' ) ) ) );`
    return expectText({
      before: `$form = wpforms()->obj( 'form' )->add( 'Ask' ); ${save('Old label')} ${addPage('form', '"[wpforms id=$form]"')}`,
      php: `$form = $id( 'ask', 'wpforms' ); ${save('New label')}`,
      path: '/form/',
      text: 'New label',
    })
  })

  testWith('redirection')('Redirection: a rule applies at once, and stops when it is deleted', async () => {
    const rule = url => ({ url, match_type: 'url', action_type: 'url', action_code: 301, action_data: { url: '/about/' }, group_id: 1 })
    await admin.rest('/redirection/v1/redirect', rule('/gone/'))
    let id
    await expectPurges({ act: async () => (id = (await admin.rest('/redirection/v1/redirect', rule('/tides/'))).items[0].id), changes: ['/tides/'] })
    await expectPurges({ act: () => admin.rest('/redirection/v1/bulk/redirect/delete', { items: [id] }), changes: ['/tides/'] })
  })

  testWith('paid-memberships-pro')('Paid Memberships Pro: a restricted post or category is hidden at once, in the feed too', async () => {
    const level = await site.php(`$level = new PMPro_Membership_Level(); $level->name = 'Gold'; $level->allow_signups = 1; $level->save(); return (int) $level->id;`)
    const id = await site.id('counting-curlews')
    await expectPurges({ act: () => admin.rest('/pmpro/v1/post_restrictions', { post_id: id, level_ids: [level] }), changes: [POST, '/feed/'], keeps: ['/about/'] })
    await expectPurges({ php: `pmpro_toggleMembershipCategory( ${level}, $category( 'boats' ), true );`, changes: [OTHER], keeps: ['/about/'] })
  })

  testWith('all-in-one-seo-pack')('All in One SEO: a title from the posts list shows', async () => {
    const postId = await site.id('seals-on-the-bar')
    await expectPurges({ act: () => admin.rest('/aioseo/v1/posts-list/update-details-column', { postId, title: 'For search' }), changes: ['/seals-on-the-bar/'], keeps: ['/about/'] })
  })

  testWith('insert-headers-and-footers')('WPCode: an edited snippet shows', () => {
    const save = (fields, code) => `( new WPCode_Snippet( array( ${fields} 'title' => 'Note', 'code' => '${code}', 'code_type' => 'html', 'auto_insert' => 1, 'location' => 'after_content', 'active' => true ) ) )->save();`
    return expectPurges({ before: save('', 'Old snippet'), php: save(`'id' => $id( 'note', 'wpcode' ),`, 'New snippet'), changes: ['/seals-on-the-bar/'] })
  })

  testWith('woocommerce')('WooCommerce: a new price shows in a list of products', () => expectPurges({
    before: `$product = new WC_Product_Simple(); $product->set_props( array( 'name' => 'Oar', 'regular_price' => 10 ) ); $product->save(); ${addPage('oars', '"[products]"')}`,
    php: `$product = wc_get_product( $id( 'oar', 'product' ) ); $product->set_regular_price( 12 ); $product->save();`,
    changes: ['/oars/'],
    keeps: ['/about/'],
  }))

  describe('with 400 posts cached', () => {
    let paths
    const purged = async () => (await readAll(site, paths)).flatMap(({ cache }, at) => cache === HIT ? [] : paths[at])
    beforeAll(async () => {
      const posts = await site.php(`return array_map( fn ( $n ) => wp_make_link_relative( get_permalink( wp_insert_post( array(
        'post_title' => "Note $n", 'post_content' => "Text $n", 'post_status' => 'publish', 'post_author' => 2, 'post_date' => gmdate( 'Y-m-d', 1e9 + $n * 1e5 ) ) ) ) ), range( 1, 400 ) );`)
      paths = ['/', '/page/2/', '/about/', '/tides/', '/category/boats/', POST, OTHER, ...posts]
      // All in One SEO gives each new post a row, which that post's page reads. By itself, it does ten a minute.
      await addCode(site, 'scan', `add_filter( 'aioseo_image_sitemap_posts_per_scan', fn () => 500 );`)
      await runCronFor(site, 900)
      await readAll(site, paths)
    }, 1_800_000)

    test('an hour\'s worth of cron and of anonymous visits to WordPress purges none', async () => {
      const product = await site.php(`${HELPERS} return get_page_by_path( 'oar', OBJECT, 'product' )->ID ?? 0;`)
      await readAll(site, paths)
      const entries = await entriesOf(site, async () => {
        for (const path of [...paths.slice(0, 40), '/nothing-here/', '/?s=curlew', '/feed/', '/gone/', '/shop/', '/product/oar/', `/?add-to-cart=${product}`, '/cart/']) {
          await send(site.wordpress.url, path, { headers: { 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64) Chrome/140.0 Safari/537.36' } })
        }
        await runCronFor(site, 3600)
        await settle(site)
      })
      expect((await purged()).length, JSON.stringify(entries)).toBe(0)
    })

    // Last, as All in One SEO's cron then scans the post again, and writes its row.
    test('editing one post\'s text keeps 99% of the pages', async ({ annotate }) => {
      await readAll(site, paths)
      const id = await site.id('note-200')
      const entries = await entriesOf(site, () => admin.rest(`/wp/v2/posts/${id}`, { content: 'New text' }))
      const gone = await purged()
      await annotate(`${gone.length} of ${paths.length} pages were purged.`)
      expect(gone).toContain('/note-200/')
      expect(gone.length / paths.length, JSON.stringify(entries)).toBeLessThanOrEqual(0.01)
    })
  })
})
