// A network, made from an embedded WordPress.
import { LOOPBACK } from '../../cli/support/ports'
import type { Constants } from './config'
import type { WordPress } from './embedded'
import { runTask, taskFile } from './task'

export interface NetworkSite {
  id: number
  /** Its address in WordPress. */
  url: string
  /** Runs the body of a PHP function in a request to this site. */
  php: WordPress['php']
}

export interface Network {
  main: NetworkSite
  /** Adds a site at a path below the main site, such as `/two`, or on a host, such as `two.localhost`. */
  addSite: (place: string, title?: string) => Promise<NetworkSite>
  /** Like the site's own, with the network's constants. */
  configure: WordPress['configure']
}

const ADD_SITE = `
  $id = wpmu_create_blog( $args['domain'], $args['path'], $args['title'], 1, array( 'public' => 1 ) );
  if ( is_wp_error( $id ) ) throw new Exception( $id->get_error_message() );
  $theme = get_stylesheet();
  switch_to_blog( $id );
  update_option( 'home', untrailingslashit( "http://$args[domain]$args[path]" ) );
  update_option( 'siteurl', get_option( 'home' ) );
  array_map( fn ( $post ) => wp_delete_post( $post->ID, true ), get_posts( array( 'post_type' => array( 'post', 'page' ), 'post_status' => 'any' ) ) );
  foreach ( array( 'stylesheet' => $theme, 'template' => $theme, 'permalink_structure' => '/%postname%/', 'show_avatars' => 0 ) as $name => $value ) update_option( $name, $value );
  delete_option( 'rewrite_rules' );
  restore_current_blog();
  return $id;`

/** Makes a site on php-fpm the main site of a network. Its host becomes `localhost`, as browsers take any name below that for this machine. */
export async function makeNetwork(wordpress: WordPress, constants: Constants = {}): Promise<Network> {
  const { port } = new URL(wordpress.url)
  const domain = `localhost:${port}`
  const single = { WP_HOME: undefined, WP_SITEURL: undefined, ...constants }
  const configure: Network['configure'] = more => wordpress.configure({
    ...single,
    MULTISITE: true,
    SUBDOMAIN_INSTALL: false,
    DOMAIN_CURRENT_SITE: domain,
    PATH_CURRENT_SITE: '/',
    SITE_ID_CURRENT_SITE: 1,
    BLOG_ID_CURRENT_SITE: 1,
    COOKIE_DOMAIN: '',
    WP_ACCESSIBLE_HOSTS: LOOPBACK,
    ...more,
  })
  const siteAt = (id: number, url: string): NetworkSite => ({ id, url, php: (code, args, defined) => runTask(wordpress.wordpressDir, url, code, args, defined) })

  await wordpress.php(await taskFile('wordpress/tasks/move.php'), { from: wordpress.url, to: `http://${domain}` })
  await wordpress.configure({ ...single, PLATEN_FRONTEND_URL: undefined })
  await wordpress.php(await taskFile('wordpress/tasks/network.php'), { domain })
  await configure()

  const main = siteAt(1, `http://${domain}`)
  return {
    main,
    configure,
    async addSite(place, title = place) {
      const address = place.startsWith('/') ? { domain, path: `${place}/` } : { domain: `${place}:${port}`, path: '/' }
      return siteAt(await main.php<number>(ADD_SITE, { ...address, title }), `http://${address.domain}${address.path}`.slice(0, -1))
    },
  }
}
