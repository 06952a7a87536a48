import { appendFile, mkdtemp, readFile as readText, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { getRouteRules } from 'nitropack/runtime'
import type { H3Event } from 'h3'
import { NOT_FOUND_KEY } from '../../shared/export/records'
import { pagePath } from '../../shared/page-path'
import { hostDir } from '../export-job/job'
import type { ExportJob, ExportResult } from '../export-job/job'
import { openUrlList } from '../export-job/url-list'
import { usePlaten } from '../platen'
import { underBase } from '../settings/base-path'
import { inSite } from '../sites/current'
import type { Site } from '../sites/table'
import { createFetcher } from './fetcher'
import { createFrontier } from './frontier'
import { createHostFiles, HOST_FILES } from './host-files'
import { isIgnored } from './ignored'
import { withImageFiles } from './images'
import { createLanguageRecords } from './language-records'
import { pathsOf } from './links'
import { createMedia, placeCopies } from './media'
import { createOutput } from './output'
import { createPageFiles } from './page-files'
import { inParallel } from './parallel'
import { probe } from './probes'
import { createRecorder } from './recorder'
import { createReport } from './report'
import { createVisitor } from './visitor'

/** How many links a page that nothing lists may be away from one that is listed. A plugin's calendar has no last page. */
const LINK_ROUNDS = 3

/** Images, server components and other output that is no page. Nitro's prerenderer writes those. */
const NOT_A_PAGE = /^\/(?:_|api\/)|\.(?!html?$)\w+$/

async function writeSite(job: ExportJob, scratch: string): Promise<ExportResult> {
  const { settings, readFile, base, rootBase, sides, images } = usePlaten()
  const list = await openUrlList(settings)
  const { facts, addresses } = list
  // Feeds and sitemaps need whole URLs. The app reads the variable anew for each page.
  const siteUrl = process.env.NUXT_PUBLIC_SITE_URL = settings.siteUrl ?? underBase(facts.front_end ?? addresses.home, base)

  const [frontier, output, report] = [createFrontier(scratch), createOutput(job.dir), createReport()]
  if (!settings.siteUrl) report.warn('NUXT_PUBLIC_SITE_URL is not set, so feeds, sitemaps and canonical links name the address that WordPress has', siteUrl)
  const recordsIn = createLanguageRecords(scratch, output, facts.languages)
  const originals = createMedia({ addresses, settings, copiesAll: job.media, frontier, output, report })
  const media = withImageFiles(originals, { images, base, frontier, output, report })
  const fetchPath = createFetcher(base, media)
  const record = createRecorder({ facts, frontier, output, recordsIn })
  const hostFiles = createHostFiles(output, job.publicDirs, base)
  const copyPageFiles = createPageFiles({ readFile, base, frontier, output, report })
  const visit = createVisitor({ ...job, addresses, siteUrl, base, fetchPath, record, media, copyPageFiles, output, hostFiles, report })
  const forNitro = new Set<string>()

  function pagesAmong(routes: string[]): string[] {
    routes.filter(route => NOT_A_PAGE.test(route)).forEach(route => forNitro.add(route))
    return routes.filter(route => !NOT_A_PAGE.test(route)).map(pagePath)
  }

  async function exportWithParts(first: string, isListed: boolean, hasFailed: () => boolean): Promise<void> {
    const waiting = [{ path: first, isListed }]
    for (let next = waiting.pop(); next && !hasFailed(); next = waiting.pop()) {
      const { path } = next
      const isRuledOut = getRouteRules({ path: rootBase + path, context: {} } as H3Event).prerender === false
      if (isRuledOut || sides.others?.has(path) || isIgnored(path, job) || !frontier.claim(path)) continue
      const { parts, links, hints, isServerRoute } = await visit(path, next.isListed)
      waiting.push(...parts.map(part => ({ path: part, isListed: next!.isListed })))
      if (isServerRoute) forNitro.add(path)
      waiting.push(...pagesAmong(hints).map(hint => ({ path: hint, isListed: true })))
      frontier.defer(links.filter(link => !/^\/(?:_|api\/)/.test(link)))
      job.onProgress?.(report.totals(), list.progress())
    }
  }

  const probed = await probe({ fetchPath, record, media }, facts.languages)

  async function* listed(): AsyncGenerator<string> {
    yield* pagesAmong([...job.routes, ...probed.hints])
    for await (const url of list.urls()) yield* pathsOf([url], addresses)
  }
  await inParallel(listed(), job.concurrency, (path, hasFailed) => exportWithParts(path, true, hasFailed))
  for (let round = 0; round < LINK_ROUNDS; round++) {
    await inParallel(frontier.nextRound(), job.concurrency, (path, hasFailed) => exportWithParts(path, false, hasFailed))
  }
  for await (const path of frontier.nextRound()) {
    if (frontier.claim(path)) report.warn(`Links that are over ${LINK_ROUNDS} steps from any listed URL, and are left out`, path)
  }

  for (const { code, notFoundFile, notFoundPage, notFound, search } of probed.languages) {
    await copyPageFiles(notFoundPage)
    if (notFoundFile) output.write(notFoundFile, placeCopies(notFoundPage, siteUrl, base))
    recordsIn(code).write(NOT_FOUND_KEY, notFound)
    recordsIn(code).index.finish(search, facts.per_page)
  }
  return { totals: report.totals(), warnings: report.warnings(), forNitro: [...forNitro], hosts: [] }
}

async function withScratch(job: ExportJob): Promise<ExportResult> {
  const scratch = await mkdtemp(join(tmpdir(), 'platen-export-'))
  return writeSite(job, scratch).finally(() => rm(scratch, { recursive: true, force: true }))
}

/** Writes one of several sites below the folder of its host, which keeps the rules for all of them. */
async function writeOneOf(job: ExportJob, site: Site): Promise<ExportResult> {
  const root = hostDir(job.dir, site.host)
  const dir = join(root, decodeURI(site.path))
  const own = { ...job, dir, publicDirs: site.path ? [] : job.publicDirs }
  const result = await inSite({ ...site, siteUrl: site.front ?? site.home }, () => withScratch(own))
  for (const name of site.path ? HOST_FILES : []) {
    await appendFile(join(root, name), await readText(join(dir, name)))
    await rm(join(dir, name))
  }
  return result
}

async function writeAll(job: ExportJob): Promise<ExportResult> {
  const table = await usePlaten().directory.read()
  const sites = table?.all.filter(({ isGone }) => !isGone).sort((a, b) => a.path.length - b.path.length) ?? []
  if (sites.length === 0) return withScratch(job)

  const results: [name: string, ExportResult][] = []
  for (const site of sites) results.push([site.front ?? site.home, await writeOneOf(job, site)])
  return {
    totals: results.map(([name, { totals }]) => `${totals} for ${name}`).join('; '),
    warnings: results.flatMap(([name, { warnings }]) => warnings.map(warning => `${name}: ${warning}`)),
    forNitro: results[0]![1].forNitro,
    hosts: [...new Set(sites.flatMap(({ host }) => host || []))],
  }
}

/** Writes the site into `job.dir`, and other hosts' beside it. After a failure those folders are gone, so that nobody deploys a part of a site. */
export async function exportSite(job: ExportJob): Promise<ExportResult> {
  const removeHosts = (): Promise<void> => rm(hostDir(job.dir, '.'), { recursive: true, force: true })
  try {
    await removeHosts()
    return await writeAll(job)
  }
  catch (error) {
    await Promise.all([rm(job.dir, { recursive: true, force: true }), removeHosts()])
    throw error
  }
}
