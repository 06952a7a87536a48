import { mkdir, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, inject, onTestFinished, test } from 'vitest'
import { compareSites } from '../../cli/parity/compare'
import { summarize } from '../../cli/parity/summary'
import { start } from '../../cli/support/processes'
import { root } from '../../scripts/support/paths'
import { redisLacks } from '../../scripts/support/redis'
import { addPlugin } from '../support/add-plugin'
import { asEnvFile, startLiveServices } from '../support/live-services'
import { useSite } from '../support/site'

const site = useSite()

async function differences() {
  const [found, pages] = [[], []]
  const visited = await compareSites(site.wordpress.url, site.frontEnd.url, difference => found.push(difference), { onPage: page => pages.push(page) })
  return { found, visited, pages }
}

test('with a static front page, custom types and bases, paged comments and attachment pages, every URL is as in the theme', { timeout: 900_000 }, async () => {
  await site.plugin(`add_action( 'init', function () {
    register_post_type( 'place', array( 'public' => true, 'has_archive' => 'places', 'show_in_rest' => true, 'rest_base' => 'spots' ) );
    register_taxonomy( 'shore', 'place', array( 'public' => true, 'show_in_rest' => true, 'rest_base' => 'shores' ) );
    add_theme_support( 'post-formats', array( 'aside' ) );
  } );`)
  await site.php(`
    $id = fn ( $slug, $type = 'post' ) => get_page_by_path( $slug, OBJECT, $type )->ID;
    wp_set_object_terms( wp_insert_post( array( 'post_type' => 'place', 'post_title' => 'Quay', 'post_status' => 'publish' ) ), 'North', 'shore' );
    wp_insert_post( array( 'post_title' => 'Long', 'post_content' => 'One<!--nextpage-->Two', 'post_status' => 'publish', 'post_author' => 1 ) );
    stick_post( $id( 'the-last-ferry' ) );
    set_post_format( $id( 'the-last-ferry' ), 'aside' );
    foreach ( array(
      'permalink_structure' => '/log/%category%/%postname%.html', 'category_base' => 'topics', 'tag_base' => 'about-it', 'posts_per_page' => 4,
      'show_on_front' => 'page', 'page_on_front' => $id( 'about', 'page' ), 'page_for_posts' => $id( 'tides', 'page' ),
      'page_comments' => 1, 'comments_per_page' => 1, 'wp_attachment_pages_enabled' => 1, 'rewrite_rules' => '',
    ) as $name => $value ) update_option( $name, $value );`)

  const { found, visited } = await differences()
  expect(found).toEqual([])
  expect(visited).toEqual(expect.arrayContaining([
    '/tides/page/2',
    '/topics/wildlife/birds',
    '/about-it/mud',
    '/log/uncategorized/long.html/2',
    '/log/walks/the-causeway-at-first-light.html/comment-page-1',
    expect.stringMatching(/\/shore\/north$/),
    expect.stringMatching(/\/type\/aside$/),
    expect.stringMatching(/estuary-0$/),
    expect.stringMatching(/^\/log\/\d{4}$/),
  ]))
})

test('the check reports a page that differs', { timeout: 900_000 }, async () => {
  await site.php(`foreach ( get_posts( array( 'post_type' => array( 'post', 'attachment' ), 'post_status' => 'any', 'numberposts' => -1 ) ) as $post ) wp_delete_post( $post->ID, true );
    foreach ( get_terms( array( 'taxonomy' => array( 'category', 'post_tag' ), 'hide_empty' => false ) ) as $term ) wp_delete_term( $term->term_id, $term->taxonomy );`)
  await site.plugin(`add_action( 'template_redirect', fn () => is_page( 'write-for-us' ) && ! Platen\\Core\\Front_End_Request::is_current() && wp_redirect( home_url( '/' ) ) && exit );`)
  await addPlugin(site, 'owner', `add_filter( 'template_include', fn ( $file ) => is_search() ? __DIR__ . '/form.php' : $file );
    add_filter( 'render_block_core/post-content', fn ( $html ) => is_front_page() ? '' : $html );`, { 'form.php': '<form method="post"></form>' })
  const { found, pages } = await differences()
  expect(found).toContainEqual({
    path: '/about/write-for-us',
    wordpress: { status: 302, redirect: '/' },
    platen: expect.objectContaining({ status: 200, items: `[${await site.id('about/write-for-us', 'page')}]` }),
  })
  expect(found.find(({ path }) => path === '/').platen.leak).toMatch(/^shows “.+”, which the theme does not/)
  expect(summarize(pages, found).join('\n')).toMatch(/\d+ Vue pages, 2 WordPress pages\n {2}2 because of owner[^]*text that the theme hides[^]*owner has a form at/)
})

test.skipIf(redisLacks())('parity and doctor leave alone the Redis, the CDN and the record of the relay that .env\'s live site has', async () => {
  const live = await startLiveServices()
  onTestFinished(live.stop)
  const cwd = join(site.wordpress.dir, 'project')
  await mkdir(cwd)
  await symlink(join(inject('entry'), '../..'), join(cwd, '.output'))
  const settings = { ...site.settings, ...live.settings, NUXT_WORDPRESS_URL: site.wordpress.url, NUXT_WORDPRESS_RELAY: 'true' }
  await writeFile(join(cwd, '.env'), asEnvFile(settings))
  await site.php(`foreach ( get_pages() as $page ) wp_delete_post( $page->ID, true );`)
  const isRelayOn = () => site.php('return Platen\\Core\\Relay::is_on();')

  for (const [args, end] of [[['parity'], /\d+ URLs, \d+ different/], [['doctor', '--front-end', site.frontEnd.url], /✓ It accepts the secret/]]) {
    const command = start(process.execPath, [join(root, 'bin/platen.mjs'), ...args], { cwd, env: { PATH: process.env.PATH } })
    await command.exited
    expect([command.output(), await live.touches(), await isRelayOn()]).toEqual([expect.stringMatching(end), [], false])
  }

  // The live site does touch them.
  await (await site.otherFrontEnd(settings)).get('/')
  await expect.poll(live.touches).toEqual(expect.arrayContaining([expect.stringMatching(/^Redis/), expect.stringMatching(/^CDN/)]))
  expect(await isRelayOn()).toBe(true)
})
