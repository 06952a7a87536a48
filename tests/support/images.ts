import { randomUUID } from 'node:crypto'
import sharp from 'sharp'
import { vi } from 'vitest'

export const AVIF = { headers: { accept: 'image/avif,image/webp,image/*,*/*;q=0.8' } }

/** A JPEG of one colour, with enough grain that a copy is smaller. */
export function picture(colour, width = 700, height = 400) {
  const data = Buffer.alloc(width * height * 3)
  const strong = ['red', 'green', 'blue'].indexOf(colour)
  for (let at = 0; at < data.length; at++) data[at] = (at % 3 === strong ? 200 : 20) + (at * 7919 % 13)
  return sharp(data, { raw: { width, height, channels: 3 } }).jpeg({ quality: 95 })
}

export async function describeImage(bytes) {
  const [{ mediaType, width, height, hasAlpha }, { channels }] = await Promise.all([sharp(bytes).metadata(), sharp(bytes).stats()])
  return { type: mediaType, width, height, hasAlpha, colour: ['red', 'green', 'blue'][channels.findIndex(({ mean }) => mean > 128)] }
}

/** Describes a copy. On a busy machine, the original stands in for it at first, as converting has the lowest priority. */
export async function converted(ask) {
  const isCopy = answer => /avif|webp/.test(answer.headers['content-type']) && answer
  return describeImage((await vi.waitUntil(async () => isCopy(await ask()), { timeout: 60_000 })).bytes)
}

/** Adds a file to the media library, and a post that features it and shows it in an image block. `php` runs code on one site. */
export async function publishImage(php, bytes, name = `${randomUUID()}.jpg`) {
  return php(`require_once ABSPATH . 'wp-admin/includes/admin.php';
    wp_set_current_user( 1 );
    $temporary = wp_tempnam();
    file_put_contents( $temporary, base64_decode( $args[0] ) );
    $id    = media_handle_sideload( array( 'name' => $args[1], 'tmp_name' => $temporary ) );
    $url   = wp_get_attachment_url( $id );
    $block = "<!-- wp:image {\\"id\\":$id} --><figure class='wp-block-image'><a href='$url'><img src=\\"$url\\" alt='' class=\\"wp-image-$id\\"/></a></figure><!-- /wp:image -->";
    $post  = wp_insert_post( array( 'post_title' => "Picture $id", 'post_content' => $block, 'post_status' => 'publish' ) );
    set_post_thumbnail( $post, $id );
    return array( 'id' => $id, 'url' => $url, 'file' => get_attached_file( $id ), 'path' => '/' . get_post( $post )->post_name . '/' );`, [bytes.toString('base64'), name])
}

/** Writes other bytes under an attachment's name, as the plugins that replace media do. */
export function replaceImage(php, { id, file }, bytes) {
  return php(`file_put_contents( $args[1], base64_decode( $args[2] ) );
    wp_update_attachment_metadata( $args[0], wp_get_attachment_metadata( $args[0] ) );`, [id, file, bytes.toString('base64')])
}

/** The first URL of a copy of this width in a page. */
export const copyIn = (html, width = 320) => new RegExp(String.raw`[\w/]*/_img/${width}/[^\s"&]+`).exec(html)?.[0]

/** What each of a page's images has loaded, once all have. */
export async function shownImages(page) {
  const shown = []
  for (const image of await page.locator('main img').all()) {
    await image.scrollIntoViewIfNeeded()
    await page.waitForFunction(element => element.complete && element.naturalWidth > 0, await image.elementHandle())
    shown.push(await image.evaluate(element => element.currentSrc))
  }
  return shown
}
