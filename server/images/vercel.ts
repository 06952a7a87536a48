// Vercel's optimiser keeps a copy by its source's URL, where no tag reaches it. So visitors get their copies through
// the function, whose answers are purged by tag, and the optimiser gets a URL that names the file's version.
import { readBody } from '../wordpress/exchange'
import type { Convert } from './converter'
import { kindOf } from './kind'

/** Vercel's own default. The build allows no other. */
export const VERCEL_QUALITY = 75

/** A function's answer may have 4.5 MB. */
export const VERCEL_MAX_BYTES = 4_400_000

export function createVercelConverter(siteUrl: string | undefined, timeoutMs: number): Convert {
  return async ({ path, width, format }) => {
    if (!siteUrl) throw new Error('Set NUXT_PUBLIC_SITE_URL, where Vercel\'s optimiser is reached.')
    const query = new URLSearchParams({ url: path, w: String(width), q: String(VERCEL_QUALITY) })
    const { status, headers, body } = await fetch(new URL(`/_vercel/image?${query}`, siteUrl), {
      headers: { 'accept': `image/${format}`, 'user-agent': 'Platen' },
      redirect: 'manual',
      signal: AbortSignal.timeout(timeoutMs),
    })
    const copy = await readBody(body, VERCEL_MAX_BYTES)
    if (status !== 200) throw new Error(`Vercel's optimiser answered ${status} ${headers.get('x-vercel-error') ?? ''}`)
    // It sends the original of what it cannot convert.
    return kindOf(copy)?.type === `image/${format}` ? copy : undefined
  }
}
