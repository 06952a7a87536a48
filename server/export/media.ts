import { createWriteStream } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { pipeline } from 'node:stream/promises'
import type { WpAddresses } from '../../shared/content'
import { COPIED_ORIGIN } from '../../shared/export/records'
import { pagePath } from '../../shared/page-path'
import { retry } from '../export-job/retry'
import type { Settings } from '../settings/settings'
import { senderFor } from '../wordpress/other-host'
import { reachablePath } from '../wordpress/site'
import type { Frontier } from './frontier'
import { fileOf } from './output'
import type { Output } from './output'
import type { Report } from './report'

export interface MediaOptions {
  addresses: WpAddresses & { folder?: string }
  settings: Settings
  /** Otherwise only stylesheets are copied, with their fonts and pictures. */
  copiesAll: boolean
  frontier: Frontier
  output: Output
  report: Report
}

export interface Media {
  /** Points the URLs of the files that get copied at `COPIED_ORIGIN`, and adds those files to `found`. */
  rewrite: (text: string, found: Set<string>) => string
  copy: (urls: Iterable<string>) => Promise<void>
}

/** An absolute URL, or a root-relative one where an attribute, a `srcset` or `url()` would have it. */
const FILE_URL = /(?:https?:\/\/|(?<=^|["'(]|, )\/)[^\s"'<>()?#&\\]+\.[a-z\d]{2,5}(?![\w/%-]|\.\w)/gi
/** A URL by itself, XML, or CSS. */
const NOT_PROSE = /^(?:(?:https?:)?\/\S+$|<\?xml|[^<]*url\([^<]*$)/
const MARKUP = /<style\b[^]*?<\/style>|<[a-z][^<>]*>/gi
const CSS_URL = /(?<=url\(\s*["']?|@import\s+["'])(?!data:)[^\s"'()?#]+/gi
const SCRIPT = /\.ph(?:p\d?|tml|ar)$/i

const COPIED_IN_PAGE = new RegExp(COPIED_ORIGIN.replaceAll('.', '\\.').replaceAll('/', String.raw`(?:/|\\u002F)`), 'g')
const READ_ELSEWHERE = /<meta\s[^>]*>|<script type="application\/ld\+json"[^>]*>[^<]*/g

/** Gives a page's copied files their paths. What other sites read, such as `og:image`, gets a whole URL. */
export function placeCopies(html: string, siteUrl: string, base: string): string {
  return html.replace(READ_ELSEWHERE, tag => tag.replaceAll(COPIED_ORIGIN, () => siteUrl)).replace(COPIED_IN_PAGE, () => base)
}

/** Copies the files of WordPress's own that pages refer to. Those of other sites stay where they are. */
export function createMedia({ addresses, settings, copiesAll, frontier, output, report }: MediaOptions): Media {
  const bare = (url: string): string => url.replace(/^https?:/i, '')
  const folders = [...addresses.files, `${addresses.url}/wp-includes`].map(folder => `${bare(folder)}/`)
  const wordpress = `${bare(addresses.url)}/`

  /** Where a file goes in the export: below WordPress's folder, it keeps its place. */
  function pathOf(url: string): string | undefined {
    if (!folders.some(folder => bare(url).startsWith(folder)) || SCRIPT.test(url)) return undefined
    const path = pagePath(bare(url).startsWith(wordpress) ? bare(url).slice(wordpress.length - 1) : new URL(url).pathname)
    return fileOf(path) ? path : undefined
  }

  function rewriteUrls(text: string, found: Set<string>): string {
    return text.replace(FILE_URL, (given) => {
      const url = URL.canParse(given, addresses.url) ? new URL(given, addresses.url).href : ''
      const path = pathOf(url)
      if (!path) return given
      // On the export's host, a root-relative URL would lead nowhere.
      if (!copiesAll && !path.endsWith('.css')) return given.startsWith('/') ? url : given
      found.add(url)
      return COPIED_ORIGIN + path
    })
  }

  /** What a post says about a file is text, and stays. Only its tags load or link to one. */
  function rewrite(text: string, found: Set<string>): string {
    const inProse = (html: string): string => html.replace(MARKUP, tag => rewriteUrls(tag, found))
    if (!NOT_PROSE.test(text)) return inProse(text)
    // A feed holds its posts as CDATA.
    return text.split(/(<!\[CDATA\[[^]*?\]\]>)/).map((part, at) => at % 2 ? inProse(part) : rewriteUrls(part, found)).join('')
  }

  /** Returns the files that a stylesheet needs in turn. */
  async function download(url: string, path: string): Promise<string[]> {
    // The Site Address may be one that this machine cannot reach, or the export's own.
    const isWordPress = new URL(url).host === new URL(addresses.url).host
    const { authorization } = settings.wordpress
    const headers = { 'user-agent': 'Platen', ...isWordPress && authorization && { authorization } }
    // A video takes as long as it takes, so only the wait for its headers is limited.
    const waiting = new AbortController()
    const timer = setTimeout(() => waiting.abort(new Error('It took too long. See NUXT_WORDPRESS_TIMEOUT.')), settings.timeoutMs)
    const response = await senderFor(settings.wordpress)(isWordPress ? reachablePath(new URL(url).pathname, addresses, settings.wordpress.url) : url, { headers, signal: waiting.signal }).finally(() => clearTimeout(timer))

    // WordPress answers for a missing file with a page, and not always with a 404.
    const isPage = response.ok && /^text\/html/i.test(response.headers.get('content-type') ?? '') && !/\.html?$/i.test(path)
    if (!response.ok || !response.body || isPage) {
      await response.body?.cancel()
      if (!isPage && response.status !== 404 && response.status !== 410) throw new Error(`It answered ${response.status}.`)
      report.warn('Files that pages use, and that WordPress does not have', path)
      return []
    }

    const target = output.prepare(fileOf(path)!)
    const needed: string[] = []
    if (path.endsWith('.css')) {
      await writeFile(target, (await response.text()).replace(CSS_URL, (given) => {
        const inner = URL.canParse(given, url) ? new URL(given, url).href : given
        const innerPath = pathOf(inner)
        if (!innerPath) return inner
        needed.push(inner)
        return '../'.repeat(path.split('/').length - 2) + innerPath.slice(1)
      }))
    }
    else {
      await pipeline(response.body, createWriteStream(target))
    }
    report.count('copied files')
    return needed
  }

  async function copy(urls: Iterable<string>): Promise<void> {
    for (const url of urls) {
      const path = pathOf(url)!
      if (frontier.claim(`file ${path}`)) await copy(await retry(`Copying ${url}`, () => download(url, path)))
    }
  }

  return { rewrite, copy }
}
