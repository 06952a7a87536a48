import { readFile, writeFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { useBrowser, visit } from '../support/browser'
import { serve } from '../support/http'
import { activate, addCode } from '../support/plugins'
import { HIT, lacksWorkers, useSite } from '../support/site'

const site = useSite({ settings: { NUXT_TRUSTED_PROXIES: '1', NUXT_FORMS_MAX_UPLOAD_MB: '0.1', NUXT_GRAVITY_FORMS_KEY: 'ck_test', NUXT_GRAVITY_FORMS_SECRET: 'cs_hidden' } })
const open = useBrowser()
let formId
let visitors = 0

const TEMPLATE = `<h2>Ask us</h2>
<label> Your name
  [text* your-name autocomplete:name] </label>
<p>Your email<br>[email* your-email]</p>
<label>Desk [select desk include_blank "Boats|boats@example.com" "Birds|birds@example.com"]</label>
Days
[checkbox days default:2 "Mon" "Tue" "Wed"]
<label>Message [textarea message]</label>
<label>Photo [file photo filetypes:txt|pdf]</label>
[quiz sum "2+2?|4"][hidden source "site"]
[acceptance terms optional] I accept the <a href="/about/">terms</a> [/acceptance]
[submit "Ask"]`

const choices = (...texts) => texts.map(text => ({ text, value: text.toLowerCase(), isSelected: false }))
const BOOKING = {
  id: 1,
  revision: '7',
  is_active: '1',
  is_trash: '0',
  button: { type: 'text', text: 'Book' },
  notifications: { a: { to: 'private@example.com' } },
  confirmation: { message: '<div>Booked, <b>thanks</b></div>' },
  fields: [
    { id: 1, type: 'name', label: 'Name', isRequired: true, choices: '', inputs: [{ id: '1.2', label: 'Prefix', isHidden: true }, { id: '1.3', label: 'First' }, { id: '1.6', label: 'Last' }] },
    { id: 2, type: 'date', label: 'Day', dateType: 'datepicker', dateFormat: 'dmy_dot', inputs: null, description: 'Not Sundays', conditionalLogic: '' },
    { id: 3, type: 'checkbox', label: 'Extras', choices: choices('Boots', 'Lunch'), inputs: [{ id: '3.1' }, { id: '3.2' }] },
    { id: 4, type: 'multiselect', label: 'Routes', choices: choices('Wall', 'Marsh') },
    { id: 5, type: 'text', label: 'Staff note', visibility: 'administrative' },
    { id: 6, type: 'consent', label: 'Consent', checkboxLabel: 'I agree', inputs: [{ id: '6.1' }, { id: '6.2', isHidden: true }, { id: '6.3', isHidden: true }] },
  ],
}

const mailFile = () => join(site.wordpress.dir, 'mail.json')
const mail = () => readFile(mailFile(), 'utf8').then(JSON.parse)
const saveForm = more => site.php('wp_set_current_user( 1 ); return wpcf7_save_contact_form( $args )->id();', { title: 'Ask', form: TEMPLATE, ...more })
const saveBooking = more => site.php(`update_option( 'gf_forms', array( 1 => $args ) ); do_action( 'gform_post_update_form_meta', '', 1, 'display_meta' );`, { ...BOOKING, ...more })
const entry = () => site.php(`return get_option( 'gf_entry' );`)
const post = (path, fields, headers) => site.get(path, {
  method: 'POST',
  body: new URLSearchParams(fields).toString(),
  headers: { 'content-type': 'application/x-www-form-urlencoded', 'accept': 'application/json', 'x-forwarded-for': `192.0.2.${++visitors}`, ...headers },
})

const book = (fields, path = '/book/') => post(path, { 'form': 'gravity-forms', 'id': 1, 'field:input_1_3': 'Zoë', ...fields })

/** Changes the form for this test only. */
async function changeBooking(more) {
  onTestFinished(() => saveBooking())
  await saveBooking(more)
}

async function load(path, javaScriptEnabled) {
  const page = await open({ javaScriptEnabled, reducedMotion: 'reduce', extraHTTPHeaders: { 'x-forwarded-for': `192.0.2.${++visitors}` } })
  await (javaScriptEnabled ? visit(page, site.frontEnd.url + path) : page.goto(site.frontEnd.url + path))
  return page
}

async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) await page.getByLabel(label).fill(value)
}

const describedBy = async (page, locator) => Promise.all((await locator.getAttribute('aria-describedby')).split(' ').map(id => page.innerText(`[id="${id}"]`)))

beforeAll(async () => {
  for (const name of ['contact-form-7', 'gravity-forms']) await activate(site, name)
  await addCode(site, 'mail', `add_filter( 'pre_wp_mail', fn () => (bool) file_put_contents( EMBEDDED_SITE_DIR . '/mail.json', json_encode( array(
    'posted' => wp_unslash( $_POST ), 'files' => array_map( fn ( $file ) => array( $file['name'], $file['size'] ), $_FILES ), 'address' => $_SERVER['REMOTE_ADDR'], 'user' => get_current_user_id(),
    'page' => array( $_SERVER['HTTP_REFERER'] ?? null, get_the_title( $_POST['_wpcf7_container_post'] ?? -1 ) ),
  ) ) ) );`)
  formId = await saveForm()
  await saveBooking()
  await site.php(`foreach ( $args as $title => $content ) wp_insert_post( array( 'post_type' => 'page', 'post_status' => 'publish', 'post_title' => $title, 'post_content' => $content ) );`, {
    Ask: `<!-- wp:group --><div class="wp-block-group"><!-- wp:shortcode -->[contact-form-7 id="${formId}"]<!-- /wp:shortcode --></div><!-- /wp:group -->`,
    Book: '<!-- wp:gravityforms/form {"formId":"1"} /-->',
    Both: '[contact-form-7 title="Ask"]\n\n[gravityform id="1"]',
  })
})
// Not deleted: PHP in WebAssembly cannot write a file again that was deleted from outside.
beforeEach(() => writeFile(mailFile(), 'null'))

describe.each([['with', true], ['without', false]])('%s JavaScript', (_, hasScripts) => {
  test('Contact Form 7\'s messages stand beside their fields, input is kept, and then the form is sent', async () => {
    const page = await load('/ask/', hasScripts)
    await fill(page, { 'Your email': 'not-an-address', 'Message': 'A <b> & "B"\nC', '2+2?': '4' })
    await page.getByLabel('Desk').selectOption('Birds')
    await page.getByLabel('Wed').check()
    await page.getByLabel('I accept the terms').check()
    await page.getByRole('button', { name: 'Ask' }).click()

    await page.getByText('One or more fields have an error').waitFor()
    expect(await describedBy(page, page.getByLabel('Your name'))).toEqual(['Please fill out this field.'])
    expect(await describedBy(page, page.getByLabel('Your email'))).toEqual(['Please enter an email address.'])
    expect([await page.getByLabel('Your email').inputValue(), await mail()]).toEqual(['not-an-address', null])
    if (hasScripts) {
      expect(await page.evaluate(() => document.activeElement.role)).toBe('alert')
      await page.addScriptTag({ path: createRequire(import.meta.url).resolve('axe-core') })
      expect(await page.evaluate(async () => (await window.axe.run()).violations.map(({ id, nodes }) => [id, nodes[0].html]))).toEqual([])
    }

    await fill(page, { 'Your name': 'Zoë', 'Your email': 'zoe@example.com' })
    await page.getByLabel('Photo').setInputFiles({ name: 'note.txt', mimeType: 'text/plain', buffer: Buffer.from('Hello') })
    await page.getByRole('button', { name: 'Ask' }).click()
    await page.getByText('Thank you for your message.').waitFor()
    expect(await mail()).toMatchObject({
      posted: { 'your-name': 'Zoë', 'desk': 'Birds', 'days': ['Tue', 'Wed'], 'message': 'A <b> & "B"\r\nC', 'source': 'site', 'terms': '1' },
      files: { photo: ['note.txt', 5] },
      address: `192.0.2.${visitors}`,
      page: [`${site.wordpress.url}/ask/`, 'Ask'],
    })
    expect(page.problems.filter(problem => !problem.includes('422'))).toEqual([])
  })

  test('a form of Gravity Forms does the same, beside another form', async () => {
    const page = await load('/both/?utm_source=letter', hasScripts)
    await page.locator('input[type=date]').fill('2027-03-04')
    for (const label of ['Lunch', 'I agree']) await page.getByLabel(label).check()
    await page.getByLabel('Routes').selectOption(['wall', 'marsh'])
    await page.getByRole('button', { name: 'Book' }).click()
    await page.getByRole('link', { name: 'Name: This field is required.' }).waitFor()
    expect(await describedBy(page, page.getByRole('group', { name: 'Name (required)' }))).toEqual(['This field is required.'])
    expect(await page.locator('.content-form [role=alert]').count()).toBe(1)

    await fill(page, { First: 'Zoë' })
    await page.getByRole('button', { name: 'Book' }).click()
    await page.getByText('Booked, thanks').waitFor()
    expect(await mail()).toMatchObject({ user: 0 })
    expect(await entry()).toEqual({
      ...{ 1.3: 'Zoë', 1.6: '', 2: '04.03.2027', 3.2: 'lunch', 4: ['wall', 'marsh'] },
      ...{ 6.1: '1', 6.2: 'I agree', 6.3: '7' },
      source_url: `${site.wordpress.url}/both/?utm_source=letter`,
      source_id: await site.id('both', 'page'),
    })
  })

  test('a confirmation that redirects leads to the front end\'s page', async () => {
    await changeBooking({ confirmation: { url: `${hasScripts ? site.wordpress.url : ''}/about/?booked=1` } })
    // As Apache's CGI modules do. The test of nginx's way is among those of its stack.
    site.upstream.fault = (_, forward) => forward().then(answer => answer.status === 200 && answer.headers.location
      ? { status: 302, headers: { 'location': answer.headers.location, 'content-type': 'text/html' }, bytes: '<title>302 Found</title>' }
      : answer)
    const page = await load('/book/', hasScripts)
    await fill(page, { First: 'Zoë' })
    await page.getByRole('button', { name: 'Book' }).click()
    await expect.poll(() => page.url().split('#')[0]).toBe(`${site.frontEnd.url}/about/?booked=1`)
  })

  test('input outlasts an outage', async () => {
    const page = await load('/book/', hasScripts)
    await fill(page, { First: 'Patient' })
    // Without JavaScript, not even the page can be made again.
    await site.purge(['all'])
    site.upstream.fault = () => 'reset'
    await page.getByRole('button', { name: 'Book' }).click()
    await page.getByText(hasScripts ? 'could not be sent right now' : 'This has not been sent.').waitFor()
    site.upstream.fault = undefined
    await page.getByRole('button', { name: hasScripts ? 'Book' : 'Send' }).click()
    await page.getByText('Booked, thanks').waitFor()
    expect((await mail()).posted.input_1_3).toBe('Patient')
  })
})

test('a form is reached by navigating in the app, and too large a file is refused with the input kept', async () => {
  const page = await load('/', true)
  await page.evaluate(() => window.useNuxtApp().$router.push('/ask/').then(() => {}))
  await fill(page, { Message: 'Kept' })
  await page.getByLabel('Photo').setInputFiles({ name: 'big.txt', mimeType: 'text/plain', buffer: Buffer.alloc(200_000) })
  await page.route('**/ask/', route => route.abort('connectionreset'))
  await page.getByRole('button', { name: 'Ask' }).click()
  await page.getByText('This is too large to send. The files may be 0.1 MB').waitFor()
  expect(await page.getByLabel('Message').inputValue()).toBe('Kept')
})

test('without JavaScript, the form names the limit on its files, and so does the refusal', async () => {
  const page = await load('/ask/', false)
  await page.getByText('The files may be 0.1 MB in all.').waitFor()
  await page.getByLabel('Photo').setInputFiles({ name: 'big.txt', mimeType: 'text/plain', buffer: Buffer.alloc(200_000) })
  await page.getByRole('button', { name: 'Ask' }).click()
  await page.getByText('This is too large to send. The files may be 0.1 MB').waitFor()
})

test('a host that refuses a form as too large is named by its limit, or else by what was sent', async () => {
  const page = await load('/ask/', true)
  await page.getByLabel('Photo').setInputFiles({ name: 'photo.txt', mimeType: 'text/plain', buffer: Buffer.alloc(50_000) })
  const NGINX = '<html><head><title>413 Request Entity Too Large</title></head></html>'
  for (const [body, message] of [['Request Entity Too Large\n\nFUNCTION_PAYLOAD_TOO_LARGE\n', 'may be 4.5 MB in all'], [NGINX, 'takes less than 0.05 MB']]) {
    await page.route('**/ask/', route => route.fulfill({ status: 413, body }), { times: 1 })
    await page.getByRole('button', { name: 'Ask' }).click()
    await page.getByText(message).waitFor()
  }

  // WordPress's own host has a limit too.
  await page.getByLabel('Photo').setInputFiles({ name: 'photo.txt', mimeType: 'text/plain', buffer: Buffer.alloc(80_000) })
  site.upstream.fault = () => ({ status: 413, headers: { 'content-type': 'text/html' }, bytes: NGINX })
  await page.getByRole('button', { name: 'Ask' }).click()
  await page.getByText('takes less than 0.08 MB').waitFor()
  await expect.poll(site.frontEnd.output).toContain('client_max_body_size')
})

test.skipIf(lacksWorkers)('a form that PHP drops for its post_max_size is refused with that limit', async () => {
  const limit = await site.php(`return wp_convert_hr_to_bytes( ini_get( 'post_max_size' ) );`)
  await site.get('/book/')
  // The front end's own limit is far lower here, so the form grows on its way.
  site.upstream.fault = (request, forward) => {
    request.body = Buffer.concat([request.body, Buffer.alloc(limit)])
    request.headers['content-length'] = request.body.length
    return forward()
  }
  expect(await book()).toMatchObject({ status: 413, json: { message: `This is too large to send. The files may be ${limit / 2 ** 20} MB in all.` } })
})

test('fields come from the definition, and no recipient, key or hidden setting reaches a visitor', async () => {
  const { fields } = (await site.get(`/api/forms/contact-form-7/${formId}`)).json
  expect(fields.filter(({ type }) => type !== 'hidden').map(({ type, labelHtml }) => [type, labelHtml])).toEqual([
    ['note', '<h2>Ask us</h2>'],
    ['text', 'Your name'],
    ['email', 'Your email'],
    ['select', 'Desk'],
    ['checkbox', 'Days'],
    ['textarea', 'Message'],
    ['file', 'Photo'],
    ['text', '2+2?'],
    ['consent', 'I accept the <a href="/about/">terms</a>'],
  ])
  for (const path of ['/both/', '/api/forms/gravity-forms/1']) expect((await site.get(path)).text).not.toMatch(/@example\.com|ck_test|cs_hidden|Staff note/)
  expect((await site.get('/api/wp/gf/v2/forms/1')).status).toBe(403)
  expect((await site.get('/api/wp/wp/v2/pages?slug=ask')).json[0].content.rendered).toContain('class="wpcf7')
})

test('only a form\'s own fields are passed on, from this site alone', async () => {
  const fields = { 'form': 'gravity-forms', 'id': 1, 'field:input_1_3': 'A', 'field:input_5': 'Forged', 'field:target_page': '2' }
  expect((await post('/book/', fields, { origin: 'https://elsewhere.example' })).status).toBe(403)
  expect((await post('/book/', { ...fields, id: '1/entries' })).status).toBe(404)
  expect((await post('/book/', fields)).json.outcome).toBe('sent')
  expect((await mail()).posted).toEqual({ input_1_3: 'A' })
})

test.each([
  ['wrong', { NUXT_GRAVITY_FORMS_SECRET: 'cs_wrong' }, 'refused the key for Gravity Forms'],
  ['missing', { NUXT_GRAVITY_FORMS_KEY: '', NUXT_GRAVITY_FORMS_SECRET: '' }, 'Set NUXT_GRAVITY_FORMS_KEY'],
])('a %s key is named in the log, and the page is cached without its form', async (_, settings, message) => {
  const frontEnd = await site.otherFrontEnd(settings)
  await frontEnd.get('/book/')
  expect(await frontEnd.get('/book/')).toMatchObject({ status: 200, cache: HIT, text: expect.stringContaining('This form is not available') })
  expect(frontEnd.output()).toContain(message)
})

describe('Gravity Forms', () => {
  const withField = field => changeBooking({ fields: [BOOKING.fields[0], { id: 7, label: 'Seventh', ...field }] })

  test.each([
    ['decimal_dot', 'USD', { defaultValue: '1,000.5', rangeMin: '-0.5' }],
    ['decimal_comma', 'USD', { defaultValue: '1.000,5', rangeMin: '-0,5' }],
    ['currency', 'USD', { defaultValue: '$1,000.5', rangeMin: -0.5 }],
    ['currency', 'EUR', { defaultValue: '1.000,5 €', rangeMin: -0.5 }],
  ])('a number in the format %s, with %s, is the one that was meant', async (numberFormat, currency, settings) => {
    await site.php(`update_option( 'rg_gforms_currency', $args );`, currency)
    await withField({ type: 'number', numberFormat, ...settings })
    expect((await site.get('/api/forms/gravity-forms/1')).json.fields[1]).toMatchObject({ value: ['1000.5'], min: '-0.5' })
    for (const typed of ['1.5', '1.250', '-1250']) {
      expect((await book({ 'field:input_7': typed })).json.outcome).toBe('sent')
      expect((await entry())[7]).toBe(Number(typed))
    }
  })

  test('each bad file of a multi-file field is named, beside the other fields\' errors', async () => {
    await withField({ type: 'fileupload', multipleFiles: true, allowedExtensions: 'txt' })
    const page = await load('/book/', true)
    await page.getByLabel('Seventh').setInputFiles(['a.exe', 'b.txt', 'c.bat'].map(name => ({ name, mimeType: 'text/plain', buffer: Buffer.from('Hi') })))
    await page.getByRole('button', { name: 'Book' }).click()
    await page.getByRole('link', { name: 'Name: This field is required.' }).waitFor()
    expect(await describedBy(page, page.getByLabel('Seventh'))).toEqual([expect.stringMatching(/^a\.exe - .+ allowed\. c\.bat - .+ allowed\.$/)])
  })

  test('a deleted form is a notice on a stored page, until there is such a form again', async () => {
    onTestFinished(() => saveBooking())
    await site.get('/book/')
    // In one step with no hook, as when the form goes between a page's purge and its next render.
    await site.php(`add_filter( 'platen_purge_tags', '__return_empty_array' ); delete_option( 'gf_forms' );`)
    expect(await book()).toMatchObject({ status: 404, json: { message: 'This form is not available.' } })

    await site.php(`do_action( 'gform_after_delete_form', 1 );`)
    await site.get('/book/')
    expect(await site.get('/book/')).toMatchObject({ status: 200, cache: HIT, text: expect.stringContaining('This form is not available') })
    await saveBooking()
    expect((await site.get('/book/')).text).toContain('name="field:input_1_3"')
  })

  test('a form that is full says so', async () => {
    await changeBooking({ limitEntries: true, limitEntriesMessage: 'All places are taken.' })
    expect(await book()).toMatchObject({ status: 422, json: { message: '<p>All places are taken.</p>' } })
  })

  test('what a spam filter drops gets the confirmation, and an exception is for the log alone', async () => {
    await site.plugin(`add_filter( 'gform_abort_submission_with_confirmation', '__return_true' );
      add_filter( 'gform_pre_process', function ( $form ) {
        if ( 'Boom' === $_POST['input_1_3'] ) throw new Exception( 'No such table' );
        return $form;
      } );`)
    expect([(await book()).json, await mail()]).toEqual([expect.objectContaining({ outcome: 'sent', message: BOOKING.confirmation.message }), null])
    expect(await book({ 'field:input_1_3': 'Boom' })).toMatchObject({ status: 503, json: { message: expect.stringContaining('could not be sent right now') } })
    await expect.poll(site.frontEnd.output).toContain('No such table')
  })

  test('an API that is off is named in the log', async () => {
    onTestFinished(() => site.php(`delete_option( 'gf_api_is_off' );`))
    await site.php(`update_option( 'gf_api_is_off', 1 );`)
    const frontEnd = await site.otherFrontEnd()
    expect((await frontEnd.get('/book/')).text).toContain('This form is not available')
    await expect.poll(frontEnd.output).toContain('Enable it under Forms > Settings > REST API')
  })

  test('a version that is too old is named to administrators', async () => {
    const warningsOf = version => site.php(`GFForms::$version = $args; return Platen\\Admin\\Warnings::all();`, version)
    expect([await warningsOf('2.9.17.1'), await warningsOf('2.9.18')]).toEqual([[expect.stringContaining('Update it to 2.9.18')], []])
  })
})

test('a form of Gravity Forms is read from an address that redirects', async () => {
  const old = await serve((request, response) => response.writeHead(302, { location: site.wordpress.url + request.url }).end())
  onTestFinished(old.stop)
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: old.url })
  expect((await frontEnd.get('/api/forms/gravity-forms/1')).json.submit).toBe('Book')
})

const LONG = 'Please read this. '.repeat(300).trim()
test.each([
  ['comments and styles', '<style>p { color: red }</style>\nName <!-- in full -->\n[text a]<!-- [text old] -->', ['Name']],
  ['inline markup', '<p>Name <sup>*</sup> <abbr title="x">now</abbr><br>[text a]</p>', ['Name * <abbr title="x">now</abbr>']],
  ['a heading', '<h3>Write to us</h3>\n[text a placeholder "Name"]', ['note: <h3>Write to us</h3>', 'Name']],
  ['text behind its tag', '<label>[acceptance a] I agree</label>\n<label>Town [text b]</label>', ['I agree', 'Town']],
  ['floating labels', '<div>[text a]<label>Name</label></div><div>[text b]<label>Town</label></div>', ['Name', 'Town']],
  ['labels that name their field', '[text a id:x]<label for="x">Name</label>[text b id:y]<label for="y">Town</label>', ['Name', 'Town']],
  ['a legend', '<fieldset><legend>Days</legend>[checkbox a "Mon"]</fieldset>Bye', ['Days', 'note: Bye']],
  ['a long paragraph', `<p>${LONG}</p>\nName [text a]\n<p>${LONG}</p>[text town]`, [`note: <p>${LONG}</p>`, 'Name', `note: <p>${LONG}</p>`, 'Town']],
])('labels are found in a form with %s', async (_, form, labels) => {
  const { fields } = (await site.get(`/api/forms/contact-form-7/${await saveForm({ title: 'Labels', form })}`)).json
  expect(fields.map(({ type, labelHtml }) => type === 'note' ? `note: ${labelHtml}` : labelHtml)).toEqual(labels)
})

test('options that are made from posts are fresh', async () => {
  await site.plugin(`add_filter( 'wpcf7_form_tag_data_option', fn () => wp_list_pluck( get_posts( array( 'numberposts' => 1 ) ), 'post_title' ), 99 );`)
  const id = await saveForm({ title: 'Latest', form: '[select walk data:latest]' })
  for (const title of ['Newer', 'Newest']) {
    await site.php(`wp_insert_post( array( 'post_title' => $args, 'post_status' => 'publish', 'post_date' => gmdate( 'Y-m-d H:i:s', time() - 20 + strlen( $args ) ) ) );`, title)
    expect((await site.get(`/api/forms/contact-form-7/${id}`)).json.fields[0].options).toEqual([{ value: title, label: title }])
  }
})

test.each([
  ['/ask/', { 'Your name': 'Zoë', 'Your email': 'zoe@example.com' }, async (page) => {
    await page.getByLabel('Desk').selectOption('Birds')
    await page.getByLabel('Tue').uncheck()
    await page.getByLabel('I accept the terms').check()
  }],
  ['/counting-curlews/', { 'Website': 'example.com', 'Email (not shown)': 'zoe@example.com' }, () => {}],
])('what is entered on %s before the app has started stays', async (path, values, choose) => {
  const page = await open()
  const entries = () => page.locator('main form.form').evaluate(form => [...new FormData(form)].filter(([, value]) => typeof value === 'string'))
  let release
  const held = new Promise(resolve => (release = resolve))
  await page.route('**/_nuxt/*.js', route => held.then(() => route.continue()))
  await page.goto(site.frontEnd.url + path, { waitUntil: 'commit' })
  await fill(page, values)
  await choose(page)
  const entered = await entries()
  release()
  await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
  await page.waitForLoadState('networkidle')
  expect([await entries(), page.problems]).toEqual([entered, []])
})

test('saving a form purges its pages and no others, and one that is closed to visitors is gone', async () => {
  for (const path of ['/ask/', '/book/']) await site.get(path)
  await saveForm({ id: formId, form: TEMPLATE.replace('Your name', 'Full name') })
  expect((await site.get('/ask/')).text).toContain('Full name')
  expect((await site.get('/book/')).cache).toBe(HIT)

  await saveForm({ id: formId, additional_settings: 'subscribers_only: true' })
  await saveBooking({ is_active: '0' })
  expect((await site.get('/both/')).text).not.toContain('name="field:')
  for (const [form, id] of [['contact-form-7', formId], ['gravity-forms', 1]]) expect((await post('/both/', { form, id })).status).toBe(404)
})
