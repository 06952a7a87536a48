import { beforeAll } from 'vitest'
import { freePort } from '../../cli/support/ports'
import { makeNetwork } from '../../scripts/wordpress/network'
import { send } from './http'
import { useSite } from './site'

const POST = `wp_set_current_user( 1 );
  return wp_insert_post( array( 'import_id' => 9000, 'post_name' => 'news', 'post_title' => "News of $args", 'post_content' => '<p>Text.</p>', 'post_status' => 'publish' ) );`

/**
 * The demo site as the main site of a network, with a site in a subdirectory, one on a subdomain and one on a domain
 * of its own. Each has a post /news/ with the id 9000. `site.get(path)` asks the front end for that site.
 */
export function useNetwork({ settings = {}, ...options } = {}) {
  const site = useSite({ stack: { php: 'fpm' }, ...options, starts: false })
  const network = { site }

  network.add = async (place, title) => {
    const added = await network.addSite(place, title)
    await added.php(POST, title)
    return Object.assign(added, reach(place.startsWith('/') ? 'localhost' : place, place.startsWith('/') ? place : ''))
  }

  function reach(hostname, folder) {
    const host = () => `${hostname}:${new URL(site.frontEnd.url).port}`
    return {
      front: () => `http://${host()}${folder}`,
      get: (path, { headers, ...rest } = {}, frontEnd = site.frontEnd) => send(frontEnd.url, folder + path, { ...rest, headers: { host: host(), ...headers } }),
    }
  }

  beforeAll(async () => {
    const port = await freePort()
    const constants = { PLATEN_FRONTEND_URL: `http://localhost:${port}`, PLATEN_TARGETS: site.webhooks.url }
    Object.assign(network, await makeNetwork(site.wordpress, constants))
    Object.assign(network.main, reach('localhost', ''))
    await network.main.php(POST, 'one')
    await site.start({ NUXT_WORDPRESS_URL: network.main.url, ...settings }, port)
    network.two = await network.add('/two', 'two')
    network.three = await network.add('three.localhost', 'three')
    network.four = await network.add('four.example', 'four')
    network.all = [network.main, network.two, network.three, network.four]
  })
  return network
}
