import { writeFile } from 'node:fs/promises'
import { retry } from '../export-job/retry'
import { IMAGES_BASE } from '../images/address'
import type { SiteImages } from '../images/site-images'
import type { Frontier } from './frontier'
import type { Media } from './media'
import { fileOf } from './output'
import type { Output } from './output'
import type { Report } from './report'

export interface ExportImagesOptions {
  images: SiteImages | undefined
  base: string
  frontier: Frontier
  output: Output
  report: Report
}

const ADDRESS = new RegExp(String.raw`${IMAGES_BASE}/\d+/\d+-[\w-]{11}/[^\s"'<>&]+\.(?:avif|webp)`, 'g')

/** Has `media` also write the copies of images that pages and answers name. */
export function withImageFiles(media: Media, { images, base, frontier, output, report }: ExportImagesOptions): Media {
  if (!images) return media

  async function write({ addresses, formats, read }: SiteImages, url: string): Promise<void> {
    const file = fileOf(url)
    if (!frontier.claim(`file ${url}`)) return
    const found = await retry(`Converting ${url}`, async () => {
      try {
        const asked = addresses.read(url.slice(IMAGES_BASE.length))
        return asked.isSigned ? await read(asked, formats[0]) : undefined
      }
      catch (error) {
        if (![400, 404].includes((error as { status?: number }).status ?? 500)) throw error
      }
    })
    const { status, body } = found?.entry.value.identity ?? {}
    const upload = url.split('/').slice(4).join('/').replace(/\.\w+$/, '')
    if (!file || status !== 200 || !body) return report.warn('Images that pages use, and that WordPress does not give to the public', upload)
    await writeFile(output.prepare(file), body)
    report.count('copies of images')
  }

  return {
    rewrite(text, found) {
      for (const { 0: url, index } of text.matchAll(ADDRESS)) if (text.endsWith(base, index)) found.add(url)
      return media.rewrite(text, found)
    },
    async copy(urls) {
      const isCopy = (url: string): boolean => url.startsWith(`${IMAGES_BASE}/`)
      const all = [...urls]
      await media.copy(all.filter(url => !isCopy(url)))
      for (const url of all.filter(isCopy)) await write(images, url)
    },
  }
}
