import type { WpAddresses } from '../../shared/content'
import { COPIED_ORIGIN, pageKey } from '../../shared/export/records'
import { pagePath } from '../../shared/page-path'
import { splitAt } from '../../shared/percent-encoding'
import { loadOnly, PROXY_BASE } from '../../shared/rest'
import type { RestResolve } from '../../shared/rest'
import { ExportError } from '../export-job/retry'
import { PAGE_HEADER } from '../wordpress/page-sides'
import type { Fetched, Read } from './fetcher'
import { redirectPage } from './host-files'
import type { HostFiles } from './host-files'
import { linksInDocument, linksInPage, partsOf, withoutBase } from './links'
import { placeCopies } from './media'
import type { Media } from './media'
import { fileOf } from './output'
import type { Output } from './output'
import { isResolve } from './recorder'
import type { Report } from './report'

export interface VisitorOptions {
  addresses: WpAddresses
  siteUrl: string
  base: string
  /** Whether `/about` goes into `about/index.html`, and not `about.html`. */
  usesFolders: boolean
  listPages: number
  fetchPath: (path: string) => Promise<Fetched>
  record: (read: Read) => void
  media: Media
  copyPageFiles: (html: string) => Promise<void>
  output: Output
  hostFiles: HostFiles
  report: Report
}

export interface Onward {
  /** What belongs to the page, and is exported in any case. */
  parts: string[]
  /** What it merely links to. */
  links: string[]
  hints: string[]
  /** It is no page of WordPress's or Nuxt's, and is left to Nitro. */
  isServerRoute?: boolean
}

/** Makes the function that exports one path. `isListed` says that WordPress or the site has named it, and not just a link. */
export function createVisitor(options: VisitorOptions): (path: string, isListed: boolean) => Promise<Onward> {
  const { addresses, siteUrl, base, usesFolders, listPages, fetchPath, record, media, copyPageFiles, output, hostFiles, report } = options
  const htmlFile = (file: string): string => /\.html?$/.test(file) ? file : usesFolders || file.endsWith('/') ? `${file}/index.html` : `${file}.html`

  /** A page of the site's own may ask for more of a list once it is in the browser. */
  async function recordLaterPages({ headers }: Read, left: number): Promise<void> {
    const next = /<([^>]+)>; rel="next"/.exec(headers.link ?? '')?.[1]
    if (left === 0 || !next?.startsWith(base + PROXY_BASE)) return
    const { reads: [read], files } = await fetchPath(next.slice(base.length))
    if (!read) return
    record(read)
    await media.copy(files)
    await recordLaterPages(read, left - 1)
  }

  function writeDocument(path: string, file: string, { body, headers }: Fetched): void {
    const text = body.replaceAll(COPIED_ORIGIN, () => siteUrl)
    const hasExtension = /\.\w+$/.test(file)
    // Every file server finds index.html. One that can be told to prefer index.xml sends the right type.
    for (const name of hasExtension ? [file] : [`${file}/index.html`, `${file}/index.xml`]) output.write(name, text)
    if (!hasExtension) hostFiles.addType(path, headers.get('content-type') ?? 'application/xml')
    report.count('feeds and sitemaps')
  }

  function writeRedirect(path: string, file: string, to: string, status: number): void {
    hostFiles.addRedirect(path, to, status)
    // On a disk that ignores case, /About/ is the file of /about/.
    output.write(htmlFile(file), redirectPage(to), { keepExisting: true })
    report.count('redirects')
  }

  /** Its further pages are known only by its links, and those of a list have to be followed to the end. */
  async function writeWordPressPage(path: string, { status, body, files, isPrivate }: Fetched): Promise<Onward> {
    const file = path.includes('?') || status >= 400 || isPrivate ? undefined : fileOf(path)
    if (!file) {
      report.warn(status >= 400 ? 'Links that lead nowhere' : 'WordPress pages that need a server, and are left out', path)
      return { parts: [], links: [], hints: [] }
    }
    const html = media.rewrite(body, files)
    await media.copy(files)
    await copyPageFiles(html)
    output.write(htmlFile(file), placeCopies(html, siteUrl, base))
    output.writeRecord(pageKey(path), { status: 200, headers: {}, body: loadOnly() })
    report.count('pages')
    const links = linksInPage(html, path, base)
    return { parts: links.filter(link => /\/page\/\d+\/?$/.test(link)), links, hints: [] }
  }

  return async (path, isListed) => {
    const fetched = await fetchPath(path)
    const { status, headers, body, reads, hints } = fetched
    if (headers.has(PAGE_HEADER)) return writeWordPressPage(path, fetched)
    const answer: RestResolve | undefined = reads.find(isResolve)?.body
    const location = headers.get('location')?.replace(COPIED_ORIGIN, base)
    const target = location && /^\/(?!\/)/.test(location) ? [pagePath(withoutBase(location, base))] : []
    const onward = (parts: string[] = [], links: string[] = []): Onward => ({ parts, links, hints })

    // The two forms of a path share one file.
    if (target[0] && pageKey(target[0]) === pageKey(path)) return onward(target)
    if (fetched.usedCredential || (fetched.isPrivate && !answer?.items[0]?.content?.protected)) {
      if (answer) throw new ExportError(`${path} is marked as private, or reads from WordPress with credentials, and a file is for everyone. Change its template, or add it to nitro.prerender.ignore.`)
      report.warn('Pages that are private or use credentials, and are left out', path)
      return onward()
    }
    if (status >= 400) {
      // Only WordPress itself can say that a listed URL is not public after all.
      if (isListed && answer?.status !== status) throw new ExportError(`${path} answered ${status}. Mend the page, or add it to nitro.prerender.ignore.`)
      report.warn(isListed ? 'URLs that WordPress lists, but does not show to visitors' : 'Links that lead nowhere', path)
      return onward()
    }

    const [pathname, query] = splitAt(path, '?')
    const file = query ? undefined : fileOf(pathname)
    if (!file && isListed && !location) report.warn('URLs that no file can be named for, which only the app can show', path)
    const isPage = /html/.test(headers.get('content-type') ?? '') && !answer?.document
    await media.copy(fetched.files)

    if (!isPage && !location) {
      if (!answer) return { ...onward(), isServerRoute: true }
      if (file) writeDocument(path, file, fetched)
      const links = linksInDocument(body, siteUrl)
      return onward(links.filter(link => /\.x[ms]l$/.test(link)), links)
    }

    reads.forEach(record)
    if (location) {
      if (file && !(answer?.is_file && location === base + path)) writeRedirect(path, file, location, status)
      return onward(answer?.is_file ? [] : target)
    }

    await copyPageFiles(body)
    if (file) {
      output.write(htmlFile(file), placeCopies(body, siteUrl, base))
      report.count('pages')
    }
    if (!answer) for (const read of reads) await recordLaterPages(read, listPages - 1)
    return onward(answer ? partsOf(answer, addresses) : [], linksInPage(body, path, base))
  }
}
