import { createHash, randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { step } from '../../cli/support/progress'
import { root, workDir } from '../support/paths'
import type { WordPress } from '../wordpress/embedded'
import { taskFile } from '../wordpress/task'
import { paintEstuary } from './pictures'
import type { Light } from './pictures'
import { posts } from './posts'
import { authors, categories, menu, pages, site } from './publication'

/** Painting takes longer than all the rest, so each picture is kept. */
async function picture(light: Light, seed: number): Promise<ReturnType<typeof paintEstuary>> {
  const painter = createHash('sha256').update(await readFile(join(root, 'scripts/demo-content/pictures.ts'))).digest('hex').slice(0, 8)
  const file = join(workDir, 'pictures', `${painter}-${light}-${seed}.json`)
  if (!existsSync(file)) {
    const { jpeg, alt } = paintEstuary(light, seed)
    const unfinished = `${file}.${randomUUID()}`
    await mkdir(join(workDir, 'pictures'), { recursive: true })
    await writeFile(unfinished, JSON.stringify({ alt, jpeg: jpeg.toString('base64') }))
    await rename(unfinished, file)
  }
  const { alt, jpeg } = JSON.parse(await readFile(file, 'utf8')) as Record<'alt' | 'jpeg', string>
  return { alt, jpeg: Buffer.from(jpeg, 'base64') }
}

export function seedDemo(wordpress: WordPress): Promise<void> {
  return step('Writing the demo content', async () => {
    const pictures = join(wordpress.dir, 'pictures')
    await mkdir(pictures, { recursive: true })

    const illustrated = []
    for (const [at, post] of posts.entries()) {
      const { jpeg, alt } = await picture(post.light, at + 1)
      await writeFile(join(pictures, `${post.slug}.jpg`), jpeg)
      illustrated.push({ ...post, alt })
    }
    await wordpress.php(await taskFile('demo-content/seed.php'), { site, authors, categories, pages, menu, posts: illustrated })
    await rm(pictures, { recursive: true })
  })
}
