import { randomUUID } from 'node:crypto'

/** Gives a post a title that it has never had, and returns that. */
export async function retitlePost(site, slug = 'counting-curlews') {
  const title = `Title ${randomUUID().slice(0, 8)}`
  await site.php('wp_update_post( array( "ID" => get_page_by_path( $args[0], OBJECT, "post" )->ID, "post_title" => $args[1] ) );', [slug, title])
  return title
}

/** Holds back a relay's answers to the requests that match. `reached` resolves once the first has been made. */
export function holdAnswers(relay, matches) {
  let onReached, release
  const reached = new Promise(resolve => (onReached = resolve))
  const released = new Promise(resolve => (release = resolve))
  relay.fault = async (request, forward) => {
    const answer = await forward()
    if (matches(request)) {
      onReached()
      await released
    }
    return answer
  }
  return { reached, release }
}

export const resolves = path => ({ url }) => decodeURIComponent(url).endsWith(`path=${path}`)
