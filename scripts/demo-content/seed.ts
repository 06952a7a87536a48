import { mkdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { step } from '../../cli/support/progress'
import type { WordPress } from '../wordpress/embedded'
import { taskFile } from '../wordpress/task'
import { paintEstuary } from './pictures'
import { posts } from './posts'
import { authors, categories, menu, pages, site } from './publication'

export function seedDemo(wordpress: WordPress): Promise<void> {
  return step('Writing the demo content', async () => {
    const pictures = join(wordpress.dir, 'pictures')
    await mkdir(pictures, { recursive: true })

    const illustrated = []
    for (const [at, post] of posts.entries()) {
      const { jpeg, alt } = paintEstuary(post.light, at + 1)
      await writeFile(join(pictures, `${post.slug}.jpg`), jpeg)
      illustrated.push({ ...post, alt })
    }
    await wordpress.php(await taskFile('demo-content/seed.php'), { site, authors, categories, pages, menu, posts: illustrated })
    await rm(pictures, { recursive: true })
  })
}
