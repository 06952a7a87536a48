// Real plugins that take pages over, in Chromium, with the relay on. Screenshots go into .platen/screenshots.
import { join } from 'node:path'
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest'
import { startFrontEnd } from '../../cli/support/front-end'
import { freePort } from '../../cli/support/ports'
import { workDir } from '../../scripts/support/paths'
import { hasPlugin, installPlugins } from '../../scripts/wordpress/real-plugins'
import { writeFiles } from '../support/add-plugin'
import { useBrowser } from '../support/browser'
import { send } from '../support/http'
import { addCode } from '../support/plugins'
import { HELPERS } from '../support/purge-check'
import { HIT, useSite } from '../support/site'
import { ELEMENTOR } from './support/layouts'
import { asAdmin, settle } from './support/owner'

const [POST, TEXT] = ['/counting-curlews/', 'Only a member reads this']
const site = useSite({ stack: { php: 'fpm', database: 'mariadb' } })
const openPage = useBrowser()
const php = code => site.php(HELPERS + code)

/** On a host name of its own, as cookies ignore ports. */
let front
beforeAll(async () => {
  await site.frontEnd.stop()
  const port = await freePort()
  front = `http://front.localhost:${port}`
  const started = await startFrontEnd(inject('entry'), { ...site.settings, NUXT_WORDPRESS_RELAY: 'true', NUXT_PUBLIC_SITE_URL: front }, port)
  site.frontEnd = { ...started, get: (path, options) => send(started.url, path, options) }
  await addCode(site, 'mail', `add_filter( 'pre_wp_mail', '__return_true' );`)
  await php(`wp_create_user( 'member', 'a-password' );`)
})

function usePlugin(slug) {
  beforeAll(async () => {
    await installPlugins(site.wordpress, [slug])
    return () => site.wordpress.cli(['plugin', 'deactivate', slug])
  })
}

async function open(path) {
  await settle(site)
  const page = await openPage()
  page.on('response', answer => answer.status() === 404 && page.problems.push(answer.url()))
  page.setDefaultTimeout(45_000)
  onTestFinished(({ task }) => task.result?.state === 'fail' && shoot(page, `failed-${task.name.slice(0, 30).replace(/\W/g, '-')}`))
  await page.goto(front + path)
  return page
}

const shoot = (page, name) => page.screenshot({ path: join(workDir, `screenshots/${name}.png`) })

/** Opens a WordPress page, and keeps a picture of it and of the theme's. */
async function openBesideTheme(path, owner, name = owner) {
  expect((await site.get(path)).headers['x-platen-page']).toBe(owner)
  const page = await open(path)
  await shoot(page, `${name}-front`)
  const theme = await openPage()
  await theme.goto(site.wordpress.url + path)
  await shoot(theme, `${name}-theme`)
  const text = each => each.locator('body').innerText()
  expect(await text(page)).toBe(await text(theme))
  // A missing file is among them by its URL. The browser's own request for /favicon.ico has none.
  expect(page.problems.filter(problem => !theme.problems.includes(problem) && !problem.includes('status of 404'))).toEqual([])
  return page
}

async function expectHidden(secret = 'curlew') {
  await settle(site)
  for (const path of ['/', POST, `${POST}?contentType=json`, `/api/wp/platen/v1/resolve?path=${POST}`, '/feed/', '/api/wp/wp/v2/posts', '/api/wp/wp/v2/comments', '/wp-json/wp/v2/posts']) {
    expect((await site.get(path)).text.replaceAll(/counting.curlews/gi, ''), path).not.toContain(secret)
  }
}

describe.skipIf(!hasPlugin('woocommerce'))('WooCommerce', () => {
  usePlugin('woocommerce')
  beforeAll(() => php(`WC_Install::create_pages();
    update_option( 'woocommerce_cod_settings', array( 'enabled' => 'yes', 'enable_for_virtual' => 'yes' ) );
    $oar = new WC_Product_Simple();
    $oar->set_props( array( 'name' => 'Oar', 'regular_price' => '40', 'virtual' => true, 'description' => 'Ash, and nine feet long.' ) );
    $oar->save();
    flush_rewrite_rules();`))
  const ADDRESS = { 'First name': 'Ada', 'Last name': 'Shore', 'City': 'Eureka', 'ZIP Code': '95501' }

  async function placeOrder(page, name) {
    const orders = () => php(`return count( wc_get_orders( array( 'status' => 'processing' ) ) );`)
    const before = await orders()
    await shoot(page, name)
    await page.getByRole('button', { name: /place order/i }).click()
    await page.getByText('Your order has been received').waitFor()
    expect([new URL(page.url()).origin, await orders()]).toEqual([front, before + 1])
  }

  async function buyInClassicCheckout(page, name) {
    await page.goto(`${front}/checkout/`)
    const fields = { first_name: 'Ada', last_name: 'Shore', address_1: '1 Quay', city: 'Eureka', postcode: '95501', email: 'ada@example.com' }
    for (const [field, value] of Object.entries(fields)) await page.fill(`#billing_${field}`, value)
    await placeOrder(page, name)
  }

  test('a new price shows on a cached product', async () => {
    await openBesideTheme('/shop/', 'woocommerce', 'woocommerce-shop')
    await openBesideTheme('/product/oar/', 'woocommerce')
    await expect.poll(async () => (await site.get('/product/oar/')).cache).toBe(HIT)
    const admin = await asAdmin(site)
    await admin.rest(`/wc/v3/products/${await site.id('oar', 'product')}`, { regular_price: '45' })
    expect((await site.get('/product/oar/')).text).toContain('45.00')
  })

  test('a visitor buys with the block checkout, and their cart costs the blog no miss', async () => {
    await site.get(POST)
    const page = await open('/shop/')
    // The button shows the new count before WordPress has answered.
    await Promise.all([page.waitForResponse(/store\/v1\/batch/), page.getByRole('button', { name: /add to cart/i }).click()])
    await page.goto(`${front}/cart/`)
    await page.getByRole('link', { name: 'Proceed to Checkout' }).click()
    await page.getByLabel('Email address').fill('ada@example.com')
    await page.getByLabel('Address', { exact: true }).fill('1 Quay')
    for (const [label, value] of Object.entries(ADDRESS)) await page.getByLabel(label).fill(value)
    await site.get(POST)
    const cookie = (await page.context().cookies(front)).map(({ name, value }) => `${name}=${value}`).join('; ')
    expect((await site.get(POST, { headers: { cookie } })).cache).toBe(HIT)
    await placeOrder(page, 'woocommerce-block-checkout')
  })

  test('a visitor buys with the classic checkout', async () => {
    await php(`$update( wc_get_page_id( 'checkout' ), array( 'post_content' => '[woocommerce_checkout]' ) );`)
    const page = await open('/product/oar/')
    await page.getByRole('button', { name: /add to cart/i }).click()
    await page.getByText('has been added to your cart').waitFor()
    await buyInClassicCheckout(page, 'woocommerce-classic-checkout')
  })

  test('in a classic theme, the checkout is a Vue page, and takes the order', async () => {
    const folder = join(site.wordpress.wordpressDir, 'wp-content/themes/plain')
    await writeFiles(folder, {
      'style.css': '/* Theme Name: Plain */',
      'functions.php': `<?php add_theme_support( 'woocommerce' );`,
      'header.php': '<!DOCTYPE html><?php wp_head();',
      'footer.php': '<?php wp_footer();',
      'sidebar.php': '',
      'index.php': '<?php get_header(); the_post(); the_content(); get_footer();',
    })
    const before = await php(`$before = get_stylesheet(); switch_theme( 'plain' ); return $before;`)
    onTestFinished(() => site.php(`switch_theme( $args );`, before))
    await php(`$update( wc_get_page_id( 'checkout' ), array( 'post_content' => '[woocommerce_checkout]' ) );`)
    const page = await open(`/shop/?add-to-cart=${await site.id('oar', 'product')}`)
    await buyInClassicCheckout(page, 'woocommerce-vue-checkout')
    expect(await page.locator('#__nuxt').count()).toBe(1)
  })

  test('"coming soon" hides the site', async () => {
    await site.get('/api/wp/wp/v2/posts')
    await php(`update_option( 'woocommerce_store_pages_only', 'no' ); update_option( 'woocommerce_coming_soon', 'yes' );`)
    await expectHidden()
    await openBesideTheme(POST, 'woocommerce', 'woocommerce-coming-soon')
  })
})

describe.skipIf(!hasPlugin('the-events-calendar'))('The Events Calendar', () => {
  usePlugin('the-events-calendar')

  test('its list, month and event are its own pages, and its script turns from one view to the next', async () => {
    await php(`tribe_events()->set_args( array( 'title' => 'Regatta', 'status' => 'publish', 'start_date' => '+1 hour', 'duration' => 3600 ) )->create();`)
    await settle(site)
    await openBesideTheme('/event/regatta/', 'the-events-calendar', 'events-single')
    await openBesideTheme('/events/month/', 'the-events-calendar', 'events-month')
    const page = await openBesideTheme('/events/', 'the-events-calendar', 'events-list')
    await page.getByRole('link', { name: /month/i }).first().click()
    await page.locator('.tribe-events-calendar-month').waitFor()
    expect(page.url()).toBe(`${front}/events/month/`)
    await php(`$update( $id( 'regatta', 'tribe_events' ), array( 'post_title' => 'Raft race' ) );`)
    await settle(site)
    for (const path of ['/events/', '/events/month/']) expect((await site.get(path)).text, path).toContain('Raft race')
  })
})

describe.skipIf(!hasPlugin('elementor'))('Elementor', () => {
  usePlugin('elementor')

  test('a page on its canvas is its own, and its tabs work', async () => {
    await site.php(`${HELPERS} $page = $id( 'about', 'page' );
      $meta = array( '_elementor_edit_mode' => 'builder', '_elementor_data' => wp_slash( json_encode( $args ) ), '_wp_page_template' => 'elementor_canvas' );
      foreach ( $meta as $key => $value ) update_post_meta( $page, $key, $value );`, ELEMENTOR)
    await settle(site)
    const page = await openBesideTheme('/about/', 'elementor', 'elementor-canvas')
    await page.getByRole('tab', { name: 'Second tab' }).click()
    await page.getByText('Second panel').waitFor()
    expect((await site.get('/api/wp/wp/v2/posts')).status).toBe(200)
  })
})

describe.skipIf(!hasPlugin('maintenance'))('Maintenance', () => {
  test('its notice takes the place of a site that was cached', async () => {
    for (const path of ['/', POST, '/api/wp/wp/v2/posts']) await site.get(path)
    onTestFinished(() => site.wordpress.cli(['plugin', 'deactivate', 'maintenance']))
    await installPlugins(site.wordpress, ['maintenance'])
    await php(`update_option( 'mtnc-options', array_replace_recursive( (array) get_option( 'mtnc-options' ), array( 'options' => array( 'status' => '1' ) ) ) );`)
    await expectHidden()
    await openBesideTheme(POST, 'maintenance')
  })
})

describe.skipIf(!hasPlugin('password-protected'))('Password Protected', () => {
  usePlugin('password-protected')

  test('its form opens the site for one visitor', async () => {
    await php(`update_option( 'password_protected_status', 1 ); update_option( 'password_protected_password', md5( 'sesame' ) );`)
    const page = await open(POST)
    await shoot(page, 'password-protected')
    await page.fill('#password_protected_pass', 'sesame')
    await page.click('#wp-submit')
    await page.locator('#__nuxt h1', { hasText: 'curlews' }).waitFor()
    await page.getByRole('link', { name: 'About' }).first().click()
    await page.locator('#__nuxt h1', { hasText: 'About' }).waitFor()
    await expectHidden()
  })
})

describe.skipIf(!hasPlugin('redirection'))('Redirection', () => {
  usePlugin('redirection')

  test('a rule for 410 answers 410, and ends with the rule', async () => {
    const rule = `array( 'url' => '/tides/', 'match_type' => 'url', 'action_type' => 'error', 'action_code' => 410, 'group_id' => 1 )`
    const id = await php(`return Red_Item::create( ${rule} )->get_id();`)
    await settle(site)
    expect((await site.get('/tides/')).status).toBe(410)
    await php(`Red_Item::get_by_id( ${id} )->delete();`)
    await settle(site)
    expect((await site.get('/tides/')).status).toBe(200)
  })
})

const MEMBERSHIPS = {
  'paid-memberships-pro': {
    form: '[pmpro_login]',
    restrict: `$wpdb->insert( $wpdb->pmpro_membership_levels, array( 'id' => 1, 'name' => 'Crew', 'description' => '', 'confirmation' => '', 'allow_signups' => 1 ) );
      $wpdb->insert( $wpdb->pmpro_memberships_pages, array( 'membership_id' => 1, 'page_id' => $post ) );
      update_option( 'pmpro_login_page_id', $id( 'tides', 'page' ) );
      pmpro_changeMembershipLevel( 1, username_exists( 'member' ) );`,
  },
  'members': { form: '[members_login_form]', restrict: `add_post_meta( $post, '_members_access_role', 'subscriber' );` },
}

describe.each(Object.keys(MEMBERSHIPS).filter(hasPlugin))('%s', (slug) => {
  usePlugin(slug)

  test('a member logs in through its form, and reads what others cannot', async () => {
    await php(`$post = $id( 'counting-curlews' );
      $update( $post, array( 'post_content' => '<p>${TEXT}</p>' ) );
      wp_insert_comment( array( 'comment_post_ID' => $post, 'comment_author' => 'Paid Commenter', 'comment_content' => 'A paid remark' ) );
      $update( $id( 'tides', 'page' ), array( 'post_content' => '${MEMBERSHIPS[slug].form}' ) );
      ${MEMBERSHIPS[slug].restrict}`)
    const page = await open('/tides/')
    await shoot(page, `${slug}-login`)
    await page.fill('[name=log]', 'member')
    await page.fill('[name=pwd]', 'a-password')
    await page.click('[name=wp-submit]')
    await expect.poll(async () => (await page.context().cookies(front)).map(({ name }) => name).join()).toContain('wordpress_logged_in_')
    await page.waitForLoadState()
    await page.goto(front + POST)
    await page.locator('#__nuxt').getByText(TEXT).waitFor()
    await page.getByText('A paid remark').first().waitFor()
    for (const secret of [TEXT, 'Paid Commenter']) await expectHidden(secret)
  })
})
