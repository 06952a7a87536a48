import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../scripts/support/paths'
import { writeFiles } from './add-plugin'
import { send } from './http'

export const [WARE, PAID, PAID_TEXT] = ['/ware/oar/', '/the-last-ferry/', 'Only a member reads this']
export const FORM = { 'content-type': 'application/x-www-form-urlencoded' }

const PAGE = `<!DOCTYPE html><html><head><?php wp_head(); ?></head><body><h1>The shop</h1>
<?php while ( have_posts() ) : the_post(); ?>
<h2><a href="<?php the_permalink(); ?>"><?php the_title(); ?></a></h2><?php the_content(); ?><p>Price: <?php echo get_post_meta( get_the_ID(), 'price', true ); ?></p>
<form method="post" action="<?php the_permalink(); ?>"><button name="add-to-cart" value="oar">Add to cart</button></form>
<?php endwhile; ?>
<p>Cart: <?php echo shop_cart(); ?>.</p><p>Nonce: <?php echo wp_create_nonce( 'shop' ); ?></p><a href="<?php echo home_url( '/about/' ); ?>">About</a>
<script>var shop = <?php echo json_encode( array( home_url( '/cart/' ), admin_url( 'admin-ajax.php' ), rest_url(), admin_url(), content_url( 'a.png' ) ) ); ?></script>
<?php wp_footer(); ?></body></html>`

/** Activates the stand-in for a shop and a membership, with a product, a cart, a paid post and two members. */
export async function installShop(site) {
  const code = readFileSync(join(root, 'tests/fixtures/plugins/shop.php'), 'utf8').replace('<?php', '<?php /* Plugin Name: Corner Shop */')
  await writeFiles(join(site.wordpress.wordpressDir, 'wp-content/plugins/shop'), { 'shop.php': code, 'page.php': PAGE })
  await site.php(`activate_plugin( 'shop/shop.php' );`)
  await site.php(`
    $add = fn ( $type, $title, $text ) => wp_insert_post( array( 'post_type' => $type, 'post_status' => 'publish', 'post_title' => $title, 'post_content' => $text ) );
    update_post_meta( $add( 'ware', 'Oar', '<p>Ash, and nine feet long.</p>' ), 'price', '40' );
    $add( 'page', 'Cart', 'Your cart' );
    $paid = get_page_by_path( 'the-last-ferry', OBJECT, 'post' )->ID;
    wp_update_post( array( 'ID' => $paid, 'post_content' => "<p>$args</p>" ) );
    update_post_meta( $paid, 'paid', 1 );
    wp_insert_comment( array( 'comment_post_ID' => $paid, 'comment_author' => 'Paid Commenter', 'comment_content' => 'A paid remark' ) );
    array_map( fn ( $name ) => wp_create_user( $name, "$name-password" ), array( 'member-a', 'member-b' ) );
    flush_rewrite_rules();`, PAID_TEXT)
}

/** Sends requests with a cookie jar of its own. */
export function createVisitor(base, cookies = {}) {
  const jar = new Map(Object.entries(cookies))
  async function get(path, options = {}) {
    const cookie = [...jar].map(pair => pair.join('=')).join('; ')
    const response = await send(base, path, { ...options, headers: { ...cookie && { cookie }, ...options.headers } })
    for (const line of response.headers['set-cookie'] ?? []) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line)
      if (/max-age=0/i.test(line)) jar.delete(name)
      else jar.set(name, value)
    }
    return response
  }
  const post = (path, fields, headers) => get(path, { method: 'POST', headers: { ...FORM, ...headers }, body: String(new URLSearchParams(fields)) })
  return { jar, get, post, logIn: (name, next = '/') => post('/about/', { shop_user: name, shop_password: `${name}-password`, next }) }
}
