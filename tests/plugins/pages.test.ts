// Real plugins in Chromium, one at a time: in the theme, on a load, and after a click. Screenshots go into .platen/screenshots.
import { join } from 'node:path'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { compareHeads, readHead } from '../../cli/parity/head'
import { workDir } from '../../scripts/support/paths'
import { hasPlugin, installPlugins } from '../../scripts/wordpress/real-plugins'
import { setContent } from '../support/add-plugin'
import { useBrowser, visit } from '../support/browser'
import { send } from '../support/http'
import { addCode } from '../support/plugins'
import { HELPERS } from '../support/purge-check'
import { useSite } from '../support/site'
import { ELEMENTOR, KADENCE } from './support/layouts'
import { settle } from './support/owner'

const SITE = 'https://www.example.com'
const [PAGE, POST] = ['/about/', '/counting-curlews/']
const site = useSite({ stack: { php: 'fpm', database: 'mariadb' }, settings: { NUXT_PUBLIC_SITE_URL: SITE } })
const openPage = useBrowser()

beforeAll(async () => {
  await site.wordpress.configure({ PLATEN_FRONTEND_URL: site.frontEnd.url })
  await addCode(site, 'mail', `add_filter( 'pre_wp_mail', fn ( $_, $mail ) => (bool) file_put_contents( WP_CONTENT_DIR . '/mail', $mail['message'], FILE_APPEND ), 10, 2 );`)
})

const mail = () => site.php(`return (string) @file_get_contents( WP_CONTENT_DIR . '/mail' );`)
const php = code => site.php(HELPERS + code)

function testPlugin(slug, behaviour, run) {
  test.skipIf(!hasPlugin(slug))(`${slug}: ${behaviour}`, async () => {
    onTestFinished(() => site.wordpress.cli(['plugin', 'deactivate', slug]))
    await installPlugins(site.wordpress, [slug])
    await run(async (path, use) => {
      await settle(site)
      for (const way of ['theme', 'load', 'click']) await visitIn(way, slug, path, use)
      const pages = await Promise.all([send(site.wordpress.url, path), site.get(path)])
      const [theme, platen] = pages.map(({ text }) => readHead(text, url => new URL(url).pathname))
      expect(compareHeads(theme, platen)).toBeUndefined()
      expect(platen.files.filter(file => !theme.files.includes(file)), 'files that the theme does without').toEqual([])
    })
  })
}

async function visitIn(way, slug, path, use) {
  // Cookie Notice shows nothing to a browser that calls itself headless.
  const page = await openPage({ userAgent: 'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36' })
  page.setDefaultTimeout(30_000)
  if (way === 'theme') await page.goto(site.wordpress.url + path)
  else await visit(page, site.frontEnd.url + (way === 'load' ? path : '/'))
  if (way === 'click') {
    await page.locator(`a[href="${path}"]`).first().click()
    await page.waitForFunction(to => location.pathname === to && document.querySelectorAll('main article').length === 1 && window.useNuxtApp?.().isHydrating === false, path)
  }
  await page.screenshot({ path: join(workDir, `screenshots/${slug}-${way}.png`) })
  await use(page, way)
  // The browser reaches no other host.
  if (way !== 'theme') expect(page.problems.filter(problem => !problem.includes('ERR_NAME_NOT_RESOLVED')), way).toEqual([])
  await page.close()
}

const SEO = {
  'autodescription': `update_post_meta( $post, '_genesis_description', 'For search' ); update_post_meta( $post, '_genesis_noindex', 1 );`,
  'seo-by-rank-math': `update_post_meta( $post, 'rank_math_description', 'For search' ); update_post_meta( $post, 'rank_math_robots', array( 'noindex' ) );`,
  'wordpress-seo': `update_post_meta( $post, '_yoast_wpseo_metadesc', 'For search' ); update_post_meta( $post, '_yoast_wpseo_meta-robots-noindex', '1' ); $update( $post, array() );`,
  'all-in-one-seo-pack': String.raw`$row = AIOSEO\Plugin\Common\Models\Post::getPost( $post );
    $row->set( array( 'post_id' => $post, 'description' => 'For search', 'robots_default' => false, 'robots_noindex' => true ) ); $row->save();`,
}

for (const [slug, setUp] of Object.entries(SEO)) testPlugin(slug, 'its description, noindex and schema stand once, and its sitemap has its stylesheet', async (inEachWay) => {
  await php(`$post = $id( 'counting-curlews' ); ${setUp}`)
  await inEachWay(POST, async (page) => {
    const contents = name => page.locator(`meta[name=${name}]`).evaluateAll(tags => tags.map(tag => tag.content))
    await expect.poll(() => contents('description')).toEqual(['For search'])
    expect([await contents('robots'), await page.locator('script[type="application/ld+json"], title').count()]).toEqual([[expect.stringContaining('noindex')], 2])
  })
  const { status, text } = await site.get(['autodescription', 'all-in-one-seo-pack'].includes(slug) ? '/sitemap.xml' : '/sitemap_index.xml')
  expect([status, text]).toEqual([200, expect.stringContaining(SITE + (slug === 'autodescription' ? PAGE : '/post-sitemap.xml'))])
  const stylesheet = /xml-stylesheet[^>]*href="https:\/\/www.example.com([^"]+)/.exec(text)[1]
  expect((await site.get(stylesheet)).text).toContain('<xsl:stylesheet')
})

async function expectColumnsAndPanel(page, opener) {
  const [left, right] = await Promise.all(['Left side', 'Right side'].map(text => page.getByText(text).boundingBox()))
  expect([Math.abs(right.y - left.y) < 5, right.x > left.x + 100]).toEqual([true, true])
  await page.getByText('Second panel').waitFor({ state: 'hidden' })
  await expect.poll(() => page.locator(opener).click().then(() => page.getByText('Second panel').waitFor({ timeout: 2000 })).then(() => true)).toBe(true)
}

testPlugin('elementor', 'columns are laid out, and tabs work', async (inEachWay) => {
  await site.php(`${HELPERS} Elementor\\Plugin::$instance->documents->get( $id( 'about', 'page' ) )->set_is_built_with_elementor( true )->save( array( 'elements' => $args ) );`, ELEMENTOR)
  await inEachWay(PAGE, page => expectColumnsAndPanel(page, '.elementor-tab-desktop-title[data-tab="2"]'))
})

testPlugin('kadence-blocks', 'columns are laid out, and an accordion works', async (inEachWay) => {
  await setContent(site, 'about', KADENCE)
  await inEachWay(PAGE, page => expectColumnsAndPanel(page, '.kt-accordion-pane-2 button'))
})

testPlugin('shortcodes-ultimate', 'columns are laid out, and a spoiler opens', async (inEachWay) => {
  await setContent(site, 'about', '[su_row][su_column size="1/2"]Left side[/su_column][su_column size="1/2"]Right side[/su_column][/su_row][su_spoiler title="More"]Second panel[/su_spoiler]')
  await inEachWay(PAGE, async (page) => {
    const [left, right] = await Promise.all(['Left side', 'Right side'].map(text => page.getByText(text).boundingBox()))
    expect(right.y).toBe(left.y)
    await page.click('.su-spoiler-title')
    await page.locator('.su-spoiler:not(.su-spoiler-closed)').waitFor()
  })
})

testPlugin('easy-table-of-contents', 'the table leads to its headings, and folds', async (inEachWay) => {
  await setContent(site, 'about', `[ez-toc]${['One', 'Two', 'Three', 'Four', 'Five'].map(name => `<h2>${name}</h2><p style="height:400px">Text</p>`).join('')}`)
  await inEachWay(PAGE, async (page) => {
    await page.locator('.ez-toc-link', { hasText: 'Five' }).first().click()
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(1200)
    await page.locator('.ez-toc-toggle').first().click()
    await page.locator('.ez-toc-list').first().waitFor({ state: 'hidden' })
  })
})

testPlugin('simple-lightbox', 'a linked picture opens in the lightbox', async (inEachWay) => {
  const url = await php(`return wp_get_attachment_url( get_post_thumbnail_id( $id( 'a-plank-at-a-time' ) ) );`)
  await setContent(site, 'about', `<p><a href="${url}">The picture</a></p>`)
  await inEachWay(PAGE, async (page) => {
    await page.waitForLoadState('networkidle')
    await page.getByText('The picture').click()
    await page.locator('.slb_viewer .slb_content img').waitFor()
  })
})

testPlugin('fluentform', 'a message arrives', async (inEachWay) => {
  await setContent(site, 'about', '[fluentform id="1"]')
  await inEachWay(PAGE, async (page, way) => {
    await page.locator('.frm-fluent-form:not(.ff-form-loading)').waitFor()
    await page.locator('.fluentform [name=email]').fill('wader@example.com')
    await page.locator('.fluentform [name=message]').fill(`Asked by ${way}`)
    await page.click('.ff-btn-submit')
    await page.locator('.ff-message-success').waitFor()
    expect(await site.php(`return $GLOBALS['wpdb']->get_var( 'SELECT response FROM wp_fluentform_submissions ORDER BY id DESC' );`)).toContain(`Asked by ${way}`)
  })
})

testPlugin('tablepress', 'a table sorts', async (inEachWay) => {
  await php(`$model = TablePress::$model_table;
    $table = $model->add( array( 'name' => 'Tides', 'data' => array( array( 'Place' ), array( 'Quay' ), array( 'Bar' ) ), 'visibility' => array( 'rows' => array( 1, 1, 1 ), 'columns' => array( 1 ) ) ) + $model->get_table_template() );
    $update( $id( 'about', 'page' ), array( 'post_content' => "[table id=$table /]" ) );`)
  await inEachWay(PAGE, async (page) => {
    await page.click('th.dt-orderable-asc')
    await expect.poll(() => page.locator('.tablepress td').allInnerTexts()).toEqual(['Bar', 'Quay'])
  })
})

testPlugin('wpforms-lite', 'a message arrives', async (inEachWay) => {
  await php(`$form = wpforms()->obj( 'form' )->add( 'Ask' );
    wpforms()->obj( 'form' )->update( $form, array( 'id' => $form, 'field_id' => 2, 'fields' => array( 1 => array( 'id' => '1', 'type' => 'text', 'label' => 'Question', 'size' => 'medium' ) ),
      'settings' => array( 'form_title' => 'Ask', 'submit_text' => 'Send', 'ajax_submit' => '1', 'antispam_v3' => '1', 'notification_enable' => '1',
        'notifications' => array( 1 => array( 'email' => 'desk@example.com', 'message' => '{all_fields}' ) ),
        'confirmations' => array( 1 => array( 'type' => 'message', 'message' => 'Thanks for asking' ) ) ) ) );
    $update( $id( 'about', 'page' ), array( 'post_content' => "[wpforms id=$form]" ) );`)
  await inEachWay(PAGE, async (page, way) => {
    await page.waitForFunction(() => window.jQuery?.('.wpforms-form').data('validator'))
    await page.locator('.wpforms-field-text input[id$="field_1"]').fill(`Asked by ${way}`)
    await page.getByRole('button', { name: 'Send' }).click()
    await page.getByText('Thanks for asking').waitFor()
    await expect.poll(mail).toContain(`Asked by ${way}`)
  })
})

testPlugin('cookie-notice', 'the banner shows until it is accepted', inEachWay => inEachWay(POST, async (page) => {
  await page.click('#cn-accept-cookie')
  await page.locator('#cookie-notice').waitFor({ state: 'hidden' })
  expect(await page.evaluate(() => document.cookie)).toContain('cookie_notice_accepted=true')
}))

testPlugin('insert-headers-and-footers', 'code in the head, body and footer runs once, in order', async (inEachWay) => {
  await php(`foreach ( array( 'header', 'body', 'footer' ) as $place ) update_option( "ihaf_insert_$place", "<script>(window.ran ??= []).push(\`$place\`)</script>" );`)
  await inEachWay(POST, async page => expect(await page.evaluate(() => window.ran)).toEqual(['header', 'body', 'footer']))
})

testPlugin('antispam-bee', 'a comment gets the theme\'s verdict', async (inEachWay) => {
  await site.plugin(`add_filter( 'comment_flood_filter', '__return_false', 99 );`)
  const verdicts = {}
  await inEachWay(POST, async (page, way) => {
    const url = page.url()
    for (const [kind, text] of [['kind', 'Well counted'], ['spam', '[url=http://spam.example]Buy[/url]']]) {
      await page.locator('#respond textarea:visible').first().fill(`${text} ${way}`)
      await page.locator('#respond :is([name=author], [name=name])').fill(`${kind} ${way}`)
      await page.locator('#respond [name=email]').fill(`${kind}.${way}@example.com`)
      await Promise.all([page.waitForResponse(response => response.request().method() === 'POST'), page.getByRole('button', { name: /Post comment/i }).click()])
      ;(verdicts[way] ??= []).push(await site.php(`global $wpdb; $verdict = $wpdb->get_var( "SELECT comment_approved FROM wp_comments WHERE comment_author = '$args'" );
        $wpdb->delete( 'wp_comments', array( 'comment_author' => $args ) ); return $verdict;`, `${kind} ${way}`))
      await (way === 'theme' ? page.goto(url) : visit(page, url))
    }
  })
  expect(verdicts).toEqual({ theme: ['0', 'spam'], load: ['0', 'spam'], click: ['0', 'spam'] })
})

// The services are stand-ins, in the browser and in WordPress.
testPlugin('contact-form-7', 'a form passes reCAPTCHA and Turnstile, and loads none of the plugin\'s files', async () => {
  await site.plugin(`add_filter( 'pre_http_request', fn ( $answer, $args, $url ) => ! str_contains( $url, 'siteverify' ) ? $answer : array( 'response' => array( 'code' => 200 ),
    'body' => json_encode( array( 'success' => $ok = $args['body']['response'] === ( str_contains( $url, 'turnstile' ) ? 'token of t-key' : 'token of r-key' ), 'score' => (int) $ok ) ) ), 10, 3 );`)
  await php(`WPCF7::update_option( 'recaptcha', array( 'r-key' => 'secret' ) ); WPCF7::update_option( 'turnstile', array( 't-key' => 'secret' ) );
    $form = wpcf7_save_contact_form( array( 'title' => 'Ask', 'form' => '<label>Question [text* question]</label> [submit "Send"]',
      'mail' => array( 'recipient' => 'desk@example.com', 'sender' => 'desk@example.com', 'subject' => 'Asked', 'body' => '[question]' ) ) );
    $update( $id( 'about', 'page' ), array( 'post_content' => $form->shortcode() ) );`)
  await settle(site)
  expect((await site.get(PAGE)).text).not.toContain('plugins/contact-form-7')

  for (const hasServices of [false, true]) {
    const page = await openPage()
    const serve = (pattern, body) => page.route(pattern, route => hasServices ? route.fulfill({ contentType: 'text/javascript', body }) : route.abort())
    await serve(/recaptcha\/api/, 'grecaptcha = { ready: go => go(), execute: async key => `token of ${key}` }')
    await serve(/turnstile\/v0/, 'turnstile = { render: (box, { sitekey }) => sitekey, getResponse: key => `token of ${key}`, reset() {}, remove() {} }')
    await visit(page, site.frontEnd.url + PAGE)
    await page.getByLabel('Question').fill(`With services: ${hasServices}`)
    await page.getByRole('button', { name: 'Send' }).click()
    await page.locator(`.content-form [role=${hasServices ? 'status' : 'alert'}]`).waitFor()
    expect((await mail()).includes(`With services: ${hasServices}`)).toBe(hasServices)
  }
})
