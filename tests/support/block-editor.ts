import { beforeEach } from 'vitest'
import { logIn } from './browser'

/** Puts the front end on another site than wp-admin for each test, so that the two share no cookie. Returns a function that gives its address. */
export function useOtherSite(site) {
  const front = (frontEnd = site.frontEnd) => frontEnd.url.replace('127.0.0.1', 'www.localhost')
  beforeEach(() => site.constants({ PLATEN_FRONTEND_URL: front(), PLATEN_TARGETS: site.webhooks.url }))
  return front
}

/** Opens a post, or a new one, and returns where its blocks are. WordPress 6.1 has no frame around them. */
export async function openEditor(page, wordpress, id) {
  await logIn(page, wordpress, id ? `post.php?post=${id}&action=edit` : 'post-new.php')
  const title = 'h1.editor-post-title'
  await page.locator(`${title}, iframe[name="editor-canvas"]`).first().waitFor({ state: 'attached' })
  await page.evaluate(() => window.wp.data.dispatch('core/preferences').set('core/edit-post', 'welcomeGuide', false))
  const canvas = await page.locator(title).count() ? page : page.frameLocator('iframe[name="editor-canvas"]')
  await canvas.locator(title).waitFor()
  return canvas
}

export const topBar = page => page.getByRole('region', { name: 'Editor top bar' })

/** Presses the button that saves a published post. */
export const update = page => topBar(page).getByRole('button', { name: /^(?:Save|Update)$/ }).click()

export const editPost = (page, edits) => page.evaluate(changes => window.wp.data.dispatch('core/editor').editPost(changes), edits)

export const addUser = (site, role) => site.php(`username_exists( $args ) || wp_insert_user( array( 'user_login' => $args, 'user_pass' => 'pw', 'role' => $args ) );`, role)
  .then(() => ({ ...site.wordpress, user: role, password: 'pw' }))

export const addPost = (site, fields) => site.php(`kses_remove_filters();
  return wp_insert_post( wp_slash( $args + array( 'post_status' => 'publish', 'post_author' => 1 ) ) );`, fields)

export const paragraph = text => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`
