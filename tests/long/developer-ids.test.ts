import { beforeAll, expect, test } from 'vitest'
import { logIn, useBrowser } from '../support/browser'
import { HIT, useSite } from '../support/site'

const site = useSite({ entry: 'layerEntry' })
const open = useBrowser()
let ids

const metaOf = id => site.php(`return array_map( fn ( $key ) => get_post_meta( $args, "_platen_$key", true ), array( 'id', 'locked', 'hide_editor' ) );`, id)
const setMeta = (id, key, value) => site.php('update_post_meta( $args[0], "_platen_$args[1]", $args[2] );', [id, key, value])
const edit = id => `post.php?post=${id}&action=edit`

async function update(page) {
  await page.click('#publish')
  await page.getByText('Page updated.').first().waitFor()
}

beforeAll(async () => {
  ids = await site.php(`$add = fn ( $title, $parent = 0 ) => wp_insert_post( array( 'post_type' => 'page', 'post_title' => $title, 'post_content' => 'Kept words', 'post_status' => 'publish', 'post_parent' => $parent ) );
    wp_insert_user( array( 'user_login' => 'editor', 'user_pass' => 'editor-password', 'role' => 'editor' ) );
    update_user_meta( 1, 'wp_persisted_preferences', array( 'core/edit-post' => array( 'welcomeGuide' => false ) ) );
    $top = $add( 'Top' );
    return array( 'top' => $top, 'grandchild' => $add( 'Grandchild', $add( 'Child', $top ) ), 'contact' => $add( 'Write & ring' ) );`)
})

test('a developer gives a page an id in the block editor, which selects its template and its descendants\'', async () => {
  for (const path of ['/top/', '/top/child/grandchild/']) expect((await site.get(path)).text).not.toContain(' template</h1>')
  const page = await open()
  await logIn(page, site.wordpress, edit(ids.top))
  await page.getByLabel('Developer ID').fill('no spaces')
  await page.getByText('Use up to 64 letters').waitFor()
  await page.getByLabel('Developer ID').fill(' Landing ')
  await page.getByLabel('Lock against deletion').check()
  await page.getByLabel('Hide the editor').check()
  await page.getByRole('region', { name: 'Editor top bar' }).getByRole('button', { name: 'Save', exact: true }).click()

  await expect.poll(() => metaOf(ids.top)).toEqual(['landing', '1', '1'])
  await expect.poll(async () => (await site.get('/top/')).text).toContain('Landing template')
  expect((await site.get('/top/child/grandchild/')).text).toContain('Child template')
})

test('a link by id follows the slug and the status, and an edit to the text purges no other page', async () => {
  const link = async () => /<p id="named">(.*?)<\/p>/s.exec((await site.get('/top/')).text)[1].replace(/<!--.*?-->/g, '')
  const change = fields => site.php('wp_update_post( $args );', { ID: ids.contact, ...fields })
  await link()
  await setMeta(ids.contact, 'id', 'contact')
  expect(await link()).toBe('<a href="/write-ring/">Write &amp; ring</a>')
  await change({ post_name: 'moved' })
  expect(await link()).toContain('href="/moved/"')
  await change({ post_content: 'Other words' })
  expect((await site.get('/top/')).cache).toBe(HIT)
  await change({ post_status: 'draft' })
  expect(await link()).toBe('<a></a>')
  await change({ post_status: 'publish' })
  expect(await link()).toContain('href="/moved/"')
})

test('an id that another page has is refused by name, and the old one stays', async () => {
  const page = await open()
  await logIn(page, site.wordpress, edit(ids.top))
  await page.getByLabel('Developer ID').fill('contact')
  await update(page)
  expect(await page.innerText('#platen-id-refusal')).toBe('“contact” was not saved. Page “Write & ring” has this ID already.')
  expect(await metaOf(ids.top)).toEqual(['landing', '1', '1'])
})

test('an editor sees no controls, no editor and no way to delete, and their save changes none of it', async () => {
  await site.php(`delete_post_meta( $args, '_edit_lock' );`, ids.top)
  const page = await open()
  await logIn(page, { ...site.wordpress, user: 'editor', password: 'editor-password' }, edit(ids.top))
  await page.fill('#title', 'Top, renamed')
  expect(await page.locator('#platen-developer, #content, .block-editor, .submitdelete').count()).toBe(0)
  await update(page)
  expect(await metaOf(ids.top)).toEqual(['landing', '1', '1'])
  expect(await site.php('return get_post( $args )->post_content;', ids.top)).toContain('Kept words')

  await page.goto(`${site.wordpress.url}/wp-admin/edit.php?post_type=page`)
  expect(await page.innerText(`#post-${ids.top} .post-state`)).toBe('Cannot be deleted')

  await site.constants({ PLATEN_DEVELOPER_CAPABILITY: 'edit_others_pages' })
  await page.goto(`${site.wordpress.url}/wp-admin/${edit(ids.top)}`)
  expect(await page.getByLabel('Developer ID').inputValue()).toBe('landing')
})

test('code cannot delete a locked page either, until it is unlocked', async () => {
  const remove = () => site.php('wp_trash_post( $args ); wp_delete_post( $args, true ); return get_post_status( $args );', ids.top)
  expect(await remove()).toBe('publish')
  await setMeta(ids.top, 'locked', '')
  expect(await remove()).toBe(false)
  expect((await site.get('/child/')).text).not.toContain('Child template')
})
