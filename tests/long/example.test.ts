import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { buildFrontEnd } from '../../scripts/support/build'
import { startFrontEnd } from '../../cli/support/front-end'
import { root } from '../../scripts/support/paths'
import { useBrowser, visit } from '../support/browser'
import { send } from '../support/http'
import { HIT, useSite } from '../support/site'

const EXAMPLE = join(root, 'examples/places')
const site = useSite()
const open = useBrowser()
let example, password

beforeAll(async () => {
  await cp(join(EXAMPLE, 'wordpress'), join(site.wordpress.wordpressDir, 'wp-content/mu-plugins'), { recursive: true })
  password = await site.php(`flush_rewrite_rules();
    foreach ( array( 'Paris' => array( 48.8566, 2.3522 ), 'Dover' => array( 51.1279, 1.3134 ) ) as $name => list( $latitude, $longitude ) ) {
      wp_insert_post( array( 'post_type' => 'place', 'post_status' => 'publish', 'post_title' => $name, 'meta_input' => compact( 'latitude', 'longitude' ) ) );
    }
    return WP_Application_Passwords::create_new_application_password( 1, array( 'name' => 'Test' ) )[0];`)
  // It gets no webhooks, so only the write itself can make its list fresh.
  example = await startFrontEnd(await buildFrontEnd('example', EXAMPLE), site.settings)
})
afterAll(() => example?.stop())

test('places are listed by distance, have their template, and a new one is in the cached list at once', async () => {
  const page = await open()
  const listed = () => page.locator('.places li').allInnerTexts()
  const LONDON = '/nearby?latitude=51.5074&longitude=-0.1278'
  await visit(page, example.url + LONDON)
  expect(await listed()).toEqual(['Dover (108.7 km)', 'Paris (343.6 km)'])
  expect((await send(example.url, LONDON)).cache).toBe(HIT)

  for (const [label, value] of Object.entries({ 'Name': 'Fish & <chips>', 'Latitude': '51.5', 'Longitude': '0', 'WordPress user': 'admin', 'Application password': 'wrong' })) {
    await page.getByLabel(label).fill(value)
  }
  await page.getByRole('button', { name: 'Add' }).click()
  expect(await page.locator('form [role=alert]').innerText()).toMatch(/password|not allowed/)
  await page.getByLabel('Application password').fill(password)
  await page.getByRole('button', { name: 'Add' }).click()
  await expect.poll(listed).toEqual(['Fish & <chips> (8.9 km)', 'Dover (108.7 km)', 'Paris (343.6 km)'])
  expect((await send(example.url, LONDON)).text).toContain('Fish &amp; &lt;chips&gt;')

  await page.getByRole('link', { name: 'Paris' }).click()
  await page.getByText('At 48.8566, 2.3522.').waitFor()
  await page.getByRole('link', { name: 'What is nearby?' }).click()
  await expect.poll(async () => (await listed())[0]).toBe('Paris (0 km)')
  expect(page.problems).toEqual([expect.stringContaining('401')])
})

test('the list is tagged for places alone, and bad coordinates and ids get WordPress\'s errors', async () => {
  const { headers } = await send(site.wordpress.url, '/?rest_route=/places/v1/places&latitude=0&longitude=0')
  expect(headers['x-platen-tags'].split(' ')).toSatisfy(tags => tags.includes('type:place') && !tags.includes('any'))
  expect(await send(example.url, '/api/wp/places/v1/places?latitude=91&longitude=0')).toMatchObject({ status: 400, json: { code: 'rest_invalid_param' } })
  expect(await send(example.url, `/api/wp/places/v1/places/${await site.id('counting-curlews')}`)).toMatchObject({ status: 404, json: { code: 'places_not_found' } })
})
