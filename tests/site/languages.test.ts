// A stand-in with the hooks that Polylang was seen to use. tests/plugins/languages.test.ts has the real plugins.
import { beforeAll, describe, expect, test } from 'vitest'
import { withCallWatcher } from '../../server/pages/notices'
import { preferredTags } from '../../server/pages/preference'
import { addCode } from '../support/plugins'
import { usePurgeCheck } from '../support/purge-check'
import { HIT, useSite } from '../support/site'

const site = useSite()

beforeAll(() => addCode(site, 'languages', `
  add_filter( 'platen_language_detection', fn () => array( 'cookie' => 'last_language' ) );
  $is_french = fn () => 'fr' === ( $_GET['lang'] ?? '' );
  add_filter( 'locale', fn ( $locale ) => $is_french() ? 'fr_FR' : $locale );
  add_filter( 'option_blogname', fn ( $name ) => $is_french() ? 'Étale' : $name );
  add_filter( 'the_title', fn ( $title ) => $is_french() ? "$title (fr)" : $title );
  add_filter( 'wpml_permalink', fn ( $url, $code ) => 'fr' === $code ? add_query_arg( 'lang', 'fr', $url ) : $url, 10, 2 );
  add_filter( 'wpml_active_languages', function () use ( $is_french ) {
    $page = isset( $GLOBALS['wp_query'] ) && is_singular() ? get_permalink() : home_url( '/' );
    return array(
      'en' => array( 'native_name' => 'English', 'default_locale' => 'en_US', 'url' => $page, 'active' => ! $is_french() ),
      'fr' => array( 'native_name' => 'Français', 'default_locale' => 'fr_FR', 'url' => "$page?lang=fr", 'active' => $is_french() ),
    );
  } );
  add_action( 'template_redirect', function () {
    $wanted = $_COOKIE['last_language'] ?? substr( $_SERVER['HTTP_ACCEPT_LANGUAGE'] ?? '', 0, 2 );
    if ( '/' === $_SERVER['REQUEST_URI'] && 'fr' === $wanted && wp_redirect( home_url( '/?lang=fr' ) ) ) exit;
  } );`).then(() => site.purge(['all'])))

test('a page has its language\'s data and words, and a switcher to its translation', async () => {
  const { text } = await site.get('/about/?lang=fr')
  for (const part of ['lang="fr-FR"', 'Étale', 'Walks (fr)', 'aria-label="Langues"', '<input type="hidden" name="lang" value="fr">']) expect(text).toContain(part)
  expect([...text.matchAll(/<a href="([^"]*)"[^>]* hreflang/g)].map(match => match[1])).toEqual(['/about/', '/about/?lang=fr'])
  expect((await site.get('/about/')).text).not.toMatch(/Étale|\(fr\)/)
  expect((await site.get('/about/?lang=fr&contentType=json')).json.meta).toMatchObject({ language: 'fr', translations: [{ language: 'en', link: '/about/' }] })
})

test('the home page sends on only the visitors who prefer another language', async () => {
  const visitors = [{ 'accept-language': 'fr-CA' }, {}, { 'accept-language': 'fr', 'cookie': 'last_language=en' }, { cookie: 'last_language=fr' }, { 'accept-language': 'de' }]
  for (const round of [0, 1]) {
    site.upstream.requests = []
    const answers = []
    for (const headers of visitors) answers.push(await site.get('/?utm_source=a', { headers }))
    expect(answers.map(({ headers }) => headers.location)).toEqual(['/?lang=fr&utm_source=a', undefined, undefined, '/?lang=fr&utm_source=a', undefined])
    expect(answers.every(({ headers }) => headers['cache-control'].includes('private'))).toBe(true)
    if (round) expect([site.upstream.requests, answers[1].cache]).toEqual([[], HIT])
  }
})

test('a read in a language gets past no rule that goes by its URL, and one that sets a cookie is not stored', async () => {
  await site.plugin(`add_action( 'init', function () {
    if ( str_contains( $_SERVER['REQUEST_URI'], '/wp/v2/users' ) ) wp_send_json( array( 'code' => 'closed' ), 403 );
    if ( isset( $_GET['session'] ) ) setcookie( 'session', '1' );
  } );`)
  expect((await site.get('/api/wp/wp/v2/users?lang=fr')).status).toBe(403)
  expect((await fetch(`${site.wordpress.url}/index.php?rest_route=/wp/v2/users&_platen=1`, { headers: { 'x-platen-language-home': '/' } })).status).toBe(403)
  expect((await site.get('/api/wp/wp/v2/posts?lang=fr&session=1')).headers['cache-control']).toContain('private')
})

test('without the page cache, a visitor is sent on too', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_CACHE_PAGES_MB: '0' })
  expect((await frontEnd.get('/', { headers: { 'accept-language': 'fr' } })).headers.location).toBe('/?lang=fr')
})

test('only what is like one of the site\'s languages counts of an Accept-Language header', () => {
  const languages = [{ code: 'en', tag: 'en-GB' }, { code: 'deutsch', tag: 'de-DE' }]
  expect(['fr,de-CH;q=0.4,en-GB;q=0.8,de;q=0.1', 'xx,en;q=0', '*'].map(header => preferredTags(header, languages))).toEqual([['en-gb', 'de'], [], []])
})

test('the notice in a WordPress page is in that page\'s language, whichever the server saw last', () => {
  const french = { language: 'fr-FR', direction: 'ltr' }
  expect(withCallWatcher('<html dir="ltr" lang="en-US"><head>', french)).toContain('Nothing was sent')
  expect([withCallWatcher('<html lang="fr-FR"><head>'), withCallWatcher('<html><head>', french)]).toEqual(Array(2).fill(expect.stringContaining('Rien n’a été envoyé')))
})

describe('languages that are kept in hidden taxonomies', () => {
  const check = usePurgeCheck(site)
  const add = (slug, day, tongue) => `wp_set_object_terms( wp_insert_post( array( 'post_title' => '${slug}', 'post_status' => 'publish', 'post_date' => '2001-01-0${day} 00:00:00' ) ), '${tongue}', 'tongue' );`
  const pages = '/api/wp/wp/v2/pages?tongue=1'

  beforeAll(async () => {
    await addCode(site, 'tongues', `
      add_action( 'init', function () {
        register_taxonomy( 'tongue', array( 'post', 'page' ), array( 'public' => false ) );
        register_taxonomy( 'term_tongue', 'term', array( 'public' => false ) );
      } );
      $own = fn ( $id, $taxonomy ) => wp_get_object_terms( $id, $taxonomy )[0] ?? null;
      foreach ( array( 'previous', 'next' ) as $side ) {
        add_filter( "get_{$side}_post_where", fn ( $where ) => ( $term = $own( get_the_ID(), 'tongue' ) )
          ? "$where AND p.ID IN (SELECT object_id FROM wp_term_relationships WHERE term_taxonomy_id = $term->term_taxonomy_id)" : $where );
      }
      add_filter( 'term_link', fn ( $link, $term ) => $own( $term->term_id, 'term_tongue' ) ? "$link?in=other" : $link, 10, 2 );
      add_filter( 'rest_page_query', fn ( $query ) => isset( $_GET['tongue'] ) ? array( 'tax_query' => array( array( 'taxonomy' => 'tongue', 'field' => 'slug', 'terms' => 'a' ) ) ) + $query : $query );`)
    await site.php([add('first', 1, 'a'), add('second', 2, 'b'), add('fourth', 4, 'b'), add('fifth', 5, 'a')].join(''))
    await site.purge(['all'])
  })

  test.each([
    ['a new post purges its neighbours in its language, and no list of pages', { php: add('third', 3, 'a'), changes: ['/first/', '/fifth/'], keeps: [pages, '/about/'] }],
    ['a post that changes its language purges its old and new neighbours', { php: `wp_set_object_terms( $id( 'second' ), 'a', 'tongue' );`, changes: ['/first/', '/third/', '/fourth/'] }],
    ['a page that gets a language purges its lists', { php: `wp_set_object_terms( $id( 'about', 'page' ), 'a', 'tongue' );`, changes: [pages] }],
    ['a term that gets a language purges what shows it', { php: `wp_set_object_terms( $category( 'birds' ), 'b', 'term_tongue' );`, changes: ['/api/wp/wp/v2/categories?slug=birds'] }],
  ])('%s', (_, edit) => check(edit))
})
