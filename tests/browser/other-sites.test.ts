// The theme on sites that are not the demo: their menus, logos, avatars, embeds and languages.
import axe from 'axe-core'
import { describe, expect, onTestFinished, test } from 'vitest'
import { LANGUAGES } from '../../server/words/languages'
import { useBrowser, visit } from '../support/browser'
import { HIT, useSite } from '../support/site'

const site = useSite()
const openPage = useBrowser()

const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true }
const DESKTOP = { viewport: { width: 1000, height: 800 } }

const siteData = async () => (await site.get('/api/wp/platen/v1/site')).json
const titles = async () => (await siteData()).menus['platen-header'].map(item => item.title)
const part = async (name, path = '/about/') => new RegExp(`<${name}[^]*?</${name}>`).exec((await site.get(path)).text)[0]
const heading = (page, name) => page.getByRole('heading', { level: 1, name }).waitFor()

/** Runs PHP as an administrator, with `$menu( name, items )` and `$post( fields )`. */
const edit = (code, args) => site.php(`wp_set_current_user( 1 );
  $post = fn ( $fields ) => wp_insert_post( wp_slash( $fields + array( 'post_status' => 'publish', 'post_date' => '2001-01-01' ) ) );
  $menu = function ( $name, $items ) {
    $id = wp_create_nav_menu( $name );
    foreach ( $items as $item ) {
      $fields = ( is_array( $item ) ? $item : array( 'title' => $item ) ) + array( 'url' => home_url( '/tides/' ), 'status' => 'publish' );
      $fields['parent-id'] = empty( $fields['is-child'] ) ? 0 : $parent;
      $added = wp_update_nav_menu_item( $id, 0, array_combine( preg_filter( '/^/', 'menu-item-', array_keys( $fields ) ), $fields ) );
      $parent = $fields['parent-id'] ?: $added;
    }
    return $id;
  };
  ${code}`, args)

/** Saves a template, a part, a menu or a pattern. */
const save = (type, slug, content) => edit(`$old = get_page_by_path( $args[1], OBJECT, $args[0] );
  $id = $post( array( 'ID' => $old->ID ?? 0, 'post_type' => $args[0], 'post_name' => $args[1], 'post_title' => $args[1], 'post_content' => $args[2] ) );
  str_starts_with( $args[0], 'wp_template' ) && wp_set_object_terms( $id, get_stylesheet(), 'wp_theme' );
  'header' === $args[1] && wp_set_object_terms( $id, 'header', 'wp_template_part_area' );
  return $id;`, [type, slug, content])

async function open(path, options) {
  const page = await openPage(options)
  await (options?.javaScriptEnabled === false ? page.goto(site.frontEnd.url + path) : visit(page, site.frontEnd.url + path))
  return page
}

async function violations(page) {
  await page.evaluate(axe.source)
  return page.evaluate(async () => (await window.axe.run('header')).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`))
}

describe('a menu of 50 items', () => {
  test('on a phone, it folds behind a button, which works without JavaScript', async () => {
    const items = Array.from({ length: 50 }, (_, at) => [`Section ${at + 1}`, ...at % 7 ? [] : [{ 'title': `Part of ${at + 1}`, 'is-child': true }]])
    await edit(`set_theme_mod( 'nav_menu_locations', array( 'platen-header' => $menu( 'Long', $args ) ) );`, items.flat())
    const page = await open('/', { ...PHONE, javaScriptEnabled: false })
    expect((await page.getByRole('banner').boundingBox()).height).toBeLessThan(200)
    await page.getByText('Menu', { exact: true }).tap()
    expect(await page.getByRole('navigation', { name: 'Main' }).getByRole('link').count()).toBe(50)
    await page.getByLabel('More in Section 50').tap()
    await page.getByRole('link', { name: 'Part of 50' }).tap()
    await heading(page, 'Tides')
  })

  test('on a desktop, it is one row, and the keyboard reaches the rest without JavaScript', async () => {
    const page = await open('/', { ...DESKTOP, javaScriptEnabled: false })
    const menu = page.getByRole('navigation', { name: 'Main' })
    expect((await menu.boundingBox()).height).toBeLessThan(40)
    await menu.getByText('More', { exact: true }).press('Enter')
    expect(await menu.getByRole('link').count()).toBe(50)
    await page.keyboard.press('Tab')
    await page.keyboard.press('Enter')
    await heading(page, 'Tides')
  })

  test.each([['Menu', PHONE], ['More', DESKTOP]])('Escape closes the innermost open part of "%s", and a navigation all of it', async (name, screen) => {
    const page = await open('/', screen)
    const [toggle, inner] = [page.getByText(name, { exact: true }), page.getByLabel('More in Section 50')]
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent)
    await toggle.press('Enter')
    await inner.press('Enter')
    expect([await violations(page), await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([[], screen.viewport.width])

    await page.getByRole('link', { name: 'Part of 50' }).press('Escape')
    expect([await focused(), await page.getByText('Part of 50').isVisible()]).toEqual(['More in Section 50', false])
    await page.keyboard.press('Escape')
    expect([await focused(), await inner.isVisible()]).toEqual([name, false])

    await toggle.click()
    await page.getByRole('link', { name: 'Section 49' }).click()
    await heading(page, 'Tides')
    await inner.waitFor({ state: 'hidden' })
    expect(page.problems).toEqual([])
  })

  test('an open menu, and what is typed into the search, outlast hydration', async () => {
    const page = await openPage(PHONE)
    let release
    const typed = new Promise(resolve => (release = resolve))
    await page.route('**/_nuxt/*.js', route => typed.then(() => route.continue()))
    await page.goto(site.frontEnd.url, { waitUntil: 'commit' })
    await page.getByText('Menu', { exact: true }).tap()
    await page.getByRole('banner').getByRole('searchbox').fill('curlews')
    release()
    await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
    expect(await page.getByRole('link', { name: 'Section 49' }).isVisible()).toBe(true)
    await page.keyboard.press('Enter')
    await heading(page, 'curlews')
  })

  test('the app starts under taps that never end', async () => {
    const page = await openPage(PHONE)
    await page.addInitScript(() => setInterval(() => dispatchEvent(new PointerEvent('pointerup')), 10))
    await visit(page, site.frontEnd.url)
    expect(await page.evaluate(() => window.useNuxtApp().isHydrating)).toBe(false)
  })
})

test('menu items keep their pictures, classes, titles and rel, and what plugins add to them', async () => {
  await site.plugin(`add_filter( 'nav_menu_item_title', fn ( $title ) => 'Shop' === $title ? '<svg viewBox="0 0 1 1"><path d="M0 0h1v1z"/></svg> Shop' : $title );
    add_filter( 'wp_nav_menu_objects', fn ( $items ) => array_filter( $items, fn ( $item ) => 'Members' !== $item->title ) );`)
  await edit(`set_theme_mod( 'nav_menu_locations', array( 'platen-header' => $menu( 'Rich', $args ) ) );`, [
    { 'title': '<img src="/favicon.svg" alt="Our mark" onerror="alert(1)">', 'classes': 'mark wide', 'attr-title': 'Tom & Jerry', 'xfn': 'me nofollow' },
    { title: '<i class="fa fa-github"></i>', url: 'https://github.example/us/' },
    '<b>Open</div></a></li>',
    'Shop',
    'Members',
  ])
  const page = await open('/')
  const links = page.getByRole('navigation', { name: 'Main' }).getByRole('link')
  const mark = page.locator('li.mark.wide').getByRole('link', { name: 'Our mark' })
  expect([await mark.getAttribute('title'), await mark.getAttribute('rel')]).toEqual(['Tom & Jerry', 'me nofollow'])
  expect(await mark.innerHTML()).toContain('<img src="/favicon.svg" alt="Our mark">')
  expect((await links.allInnerTexts()).map(text => text.trim())).toEqual(['', 'github.example/us', 'Open', 'Shop'])
  expect([(await links.last().locator('svg').boundingBox()).width, await violations(page), page.problems]).toEqual([20, [], []])
})

describe('the header\'s menu is the WordPress theme\'s', () => {
  const link = (label, more = {}) => `<!-- wp:navigation-link ${JSON.stringify({ label, url: '/tides/', ...more })} /-->`

  /** What the theme's own header links to, by label. */
  async function inTheme() {
    const html = await (await fetch(`${site.wordpress.url}/`)).text()
    return [.../<header[^]*?<\/header>/.exec(html)[0].matchAll(/<a class="[^"]*navigation-item__content[^>]*>(?:<span[^>]*>)?([^<]*)/g)].map(([, label]) => label)
  }

  async function expectMenu(labels) {
    const flat = items => items.flatMap(item => [item.title, ...flat(item.children)])
    expect([flat((await siteData()).menus['platen-header']), await inTheme()]).toEqual([labels, labels])
  }

  test('a block theme\'s, through its fallback, its parts and its synced patterns, and each edit shows', async () => {
    await edit(`set_theme_mod( 'nav_menu_locations', array() ); $menu( 'Unused', array( 'Newest classic' ) );
      foreach ( get_posts( 'post_type=wp_navigation' ) as $copy ) wp_delete_post( $copy->ID, true );`)
    const pages = ['About', 'How we work', 'Write for us', 'Tides &amp; safety']
    await expectMenu(process.env.PLATEN_WORDPRESS === '6.1' ? pages : ['Newest classic'])

    await save('wp_template_part', 'header', '<!-- wp:navigation --><!-- wp:page-list /--><!-- /wp:navigation -->')
    await expectMenu(pages)

    const ref = await save('wp_navigation', 'named', link('Named', { className: 'cta', rel: 'me', title: 'A tip' }))
    const pattern = await save('wp_block', 'bar', `<!-- wp:navigation {"ref":${ref}} /-->`)
    await save('wp_template_part', 'header-wide', `<!-- wp:block {"ref":${pattern}} /-->`)
    const theme = await site.php('return get_stylesheet();')
    await save('wp_template', 'home', `<!-- wp:template-part {"slug":"header-wide","theme":"${theme}","tagName":"header"} /-->`)
    await expectMenu(['Named'])
    expect(await part('header')).toMatch(/<li class="cta"><a href="\/tides\/" rel="me" title="A tip">/)

    await save('wp_block', 'bar', `<!-- wp:navigation -->${link('Left')}<!-- /wp:navigation --><!-- wp:navigation {"ref":${ref}} /-->`)
    await expectMenu(['Left', 'Named'])
  })

  test('a classic theme\'s, from the location that its header names', async () => {
    const useHeader = async (code) => {
      await edit(`$dir = get_theme_root() . '/old'; wp_mkdir_p( "$dir/parts" );
        $files = array( 'style.css' => '/* Theme Name: Old */', 'index.php' => '<?php', 'header.php' => '<?php get_template_part( "parts/site", "menu" );',
          'parts/site-menu.php' => "<?php $args", 'functions.php' => '<?php register_nav_menus( array( "top-bar" => "", "unten" => "", "kopf" => "" ) );
            add_filter( "nav_menu_item_title", fn ( $title ) => "$title<svg></svg>" );' );
        foreach ( $files as $name => $text ) file_put_contents( "$dir/$name", $text );
        switch_theme( 'old' );`, code)
      await site.purge(['all'])
    }
    const assign = locations => edit(`set_theme_mod( 'nav_menu_locations', array_map( fn ( $name ) => wp_get_nav_menu_object( $name )->term_id, $args ) );`, locations)
    onTestFinished(() => edit(`switch_theme( WP_DEFAULT_THEME );`))

    await useHeader(`wp_nav_menu( array( 'theme_location' => 'top-bar' ) ); wp_nav_menu( array( 'theme_location' => 'kopf' ) );`)
    await assign({ 'unten': 'Long', 'top-bar': 'Main', 'kopf': 'Unused' })
    expect(await titles()).toEqual(['Newest classic'])
    await assign({ unten: 'Long' })
    expect(await titles()).toEqual(['About', 'Tides &amp; safety'])
    await useHeader(`if ( has_nav_menu( 'kopf' ) ) wp_nav_menu( 'theme_location=kopf' );`)
    expect(await titles()).toEqual([])
  })
})

test('the logo shows, follows its edits, and stands for the name where the theme shows none', async () => {
  expect(await part('header')).not.toContain('<img')
  const id = await edit(`$id = get_posts( 'post_type=attachment&numberposts=1' )[0]->ID; update_option( 'site_logo', $id ); return $id;`)
  expect(await part('header')).toMatch(/<img class="site-logo"[^>]* alt(?:="")? width="\d+" height="\d+"> Slack Water/)

  await save('wp_template', 'front-page', '<!-- wp:site-logo /--><!-- wp:navigation /-->')
  await part('header')
  await edit(`update_post_meta( $args, '_wp_attachment_image_alt', 'Our mark' );`, id)
  expect(await part('header')).toMatch(/<img class="site-logo"[^>]* alt="Our mark"[^>]*> *<!--\]--><\/a>/)

  await edit(`delete_option( 'site_logo' ); wp_delete_post( get_page_by_path( 'front-page', OBJECT, 'wp_template' )->ID, true );`)
  expect(await part('header')).not.toContain('<img')
})

test('comments have avatars while WordPress shows them, by its settings and its plugins', async () => {
  const avatars = async () => (await part('main', '/counting-curlews/')).match(/(?<=<img loading="lazy" src=")[^"]+(?=" alt(?:="")? width="40")/g)
  expect(await avatars()).toBe(null)
  await edit(`update_option( 'show_avatars', 1 );`)
  expect((await avatars())[0]).toMatch(/gravatar\.com\/avatar\/\w*\?s=80&amp;d=mm&amp;r=g$/)
  await edit(`update_option( 'avatar_default', 'retro' );`)
  expect((await avatars())[0]).toContain('d=retro')

  await site.plugin(`add_filter( 'get_avatar', fn () => '<img src="https://cdn.example/own.png">' );`)
  expect((await avatars())[0]).toBe('https://cdn.example/own.png')
  await edit(`update_option( 'show_avatars', 0 );`)
  expect(await avatars()).toBe(null)
})

test('an embed of the site\'s own post is its card, which follows that post', async () => {
  const embed = url => `<!-- wp:embed {"url":"${url}"} --><figure class="wp-block-embed"><div class="wp-block-embed__wrapper">\n${url}\n</div></figure><!-- /wp:embed -->`
  const bodies = [embed(`${site.wordpress.url}/guest/`), `Words of the guest.\n\n[embed]${site.webhooks.url}/host/[/embed]`]
  const id = await edit(`$post( array( 'post_title' => 'Host', 'post_content' => $args[0] ) );
    $image = get_posts( 'post_type=attachment&numberposts=1' )[0]->ID;
    return $post( array( 'post_title' => 'Guest', 'post_content' => $args[1], 'meta_input' => array( '_thumbnail_id' => $image ) ) );`, bodies)
  const card = async path => /<div class="post-embed">.*?<\/div><\/div>/s.exec(await part('main', path))?.[0]

  expect(await card('/host/')).toMatch(/<img [^>]*uploads/)
  expect(await card('/host/')).toContain('<a href="/guest/">Guest</a><p>Words of the guest.')
  expect([await card('/guest/'), await part('main', '/host/')]).toEqual([expect.stringContaining('href="/host/"'), expect.not.stringContaining('<iframe')])

  await edit(`wp_update_post( array( 'ID' => $args, 'post_name' => 'moved', 'post_title' => '[gallery] & co', 'post_excerpt' => 'New words' ) );`, id)
  expect(await card('/host/')).toMatch(/<a href="\/moved\/">\[gallery\] &#038; co<\/a><p>New words/)
  await edit(`wp_update_post( array( 'ID' => $args, 'post_password' => 'pw' ) );`, id)
  expect(await card('/host/')).toMatch(/^(?!.*New words).*protected/s)
  await edit(`wp_update_post( array( 'ID' => $args, 'post_status' => 'private' ) );`, id)
  expect(await card('/host/')).toBeUndefined()
})

test('a card and a block menu show nothing that a plugin or a draft hides', async () => {
  await site.plugin(`add_filter( 'render_block', fn ( $html, $block ) => isset( $block['attrs']['members'] ) ? '' : $html, 10, 2 );
    add_filter( 'posts_where', fn ( $where ) => "$where AND post_name <> 'members'" );`)
  const [members, draft] = await edit(`set_theme_mod( 'nav_menu_locations', array() );
    return array( $post( array( 'post_title' => 'Members', 'post_content' => 'Paid words' ) ), $post( array( 'post_type' => 'page', 'post_status' => 'draft' ) ) );`)
  const links = [{ label: 'Open' }, { label: 'Unready', type: 'page', id: draft }, { label: 'Lounge', members: true }]
  await save('wp_template', 'front-page', `<!-- wp:navigation -->${links.map(link => `<!-- wp:navigation-link ${JSON.stringify({ ...link, url: '/tides/' })} /-->`).join('')}<!-- /wp:navigation -->`)
  await edit(`$post( array( 'post_title' => 'Quoting', 'post_content' => $args ) );`, `<blockquote class="wp-embedded-content" data-platen-post="${members}">x</blockquote>`)
  const { text } = await site.get('/quoting/')
  expect(['>Open<', 'Unready', 'Lounge', 'Paid words'].map(words => text.replace(/\s*(Open)\s*/g, '$1').includes(words))).toEqual([true, false, false, false])
})

test('a Japanese site has WordPress\'s words, then Platen\'s, and keeps them while WordPress is down', async () => {
  await site.get('/counting-curlews/')
  expect(await site.get('/counting-curlews/')).toMatchObject({ cache: HIT, text: expect.not.stringContaining('\\"words\\":') })
  await edit(`wp_mkdir_p( WP_LANG_DIR ); $file = new MO();
    foreach ( $args as list( $singular, $text, $context ) ) $file->add_entry( new Translation_Entry( compact( 'singular', 'context' ) + array( 'translations' => array( $text ) ) ) );
    $file->export_to_file( WP_LANG_DIR . '/ja.mo' );
    wp_cache_delete( md5( WP_LANG_DIR . '/' ), 'translation_files' ); unset( $GLOBALS['wp_textdomain_registry'] ); $GLOBALS['wp_textdomain_registry'] = new WP_Textdomain_Registry();
    update_option( 'WPLANG', 'ja' );`, [['Reply to %s', '%s &amp; 返信', null], ['Comment', '本文', 'noun'], ['Search', '検索', null]])

  const english = Object.keys(LANGUAGES.get('ja').theme)
  const page = await openPage()
  for (const path of ['/', '/?s=nothing-here', '/nothing/', '/counting-curlews/']) {
    await visit(page, site.frontEnd.url + path)
    const texts = await page.evaluate(() => [...document.querySelectorAll('.site *')]
      .flatMap(element => [element.ariaLabel, ...[...element.childNodes].map(node => node.nodeType === 3 && node.data.trim())]))
    expect([texts.includes('文字サイズ'), texts.filter(text => english.includes(text))], path).toEqual([true, []])
  }
  await page.getByRole('link', { name: 'Second counter & 返信' }).first().waitFor()
  await page.getByRole('textbox', { name: '本文' }).waitFor()
  expect(await page.content()).not.toContain('Schriftgröße')

  site.upstream.fault = () => ({ status: 502, bytes: 'Down' })
  await site.purge(['all'])
  expect((await visit(page, `${site.frontEnd.url}/about/`)).status()).toBe(503)
  await heading(page, '一時的に利用できません')
  expect([await page.locator('html').getAttribute('lang'), page.problems.filter(problem => !/status of \d+/.test(problem))]).toEqual(['ja', []])
})
