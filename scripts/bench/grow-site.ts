import type { WordPress } from '../wordpress/embedded'
import { taskFile } from '../wordpress/task'

/**
 * Brings a site up to this many published posts. The new ones are `/post-1/` and so on, each older than
 * the last, spread over `/author/author1/` to 5, `/category/category-1/` to 11 and `/tag/tag-1/` to 40.
 */
export async function growSite(wordpress: WordPress, posts: number): Promise<void> {
  await wordpress.php(await taskFile('bench/grow-site.php'), { posts })
}
