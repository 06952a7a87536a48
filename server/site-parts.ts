// The parts that each site has for itself. Each is made from those before it, in the order of this file.
import { z } from 'zod'
import { blockNames } from '#platen/block-names'
import { hasServerCode } from '#platen/build'
import { ownPages } from '#platen/own-pages'
import { ownTemplates } from '#platen/own-templates'
import { isSteady } from '#platen/steady'
import { FILES_BASE, SITE_ROUTE } from '../shared/rest'
import type { RestSite } from '../shared/rest'
import type { Gate } from './base/gate'
import type { Log } from './base/log'
import type { BeginHandover } from './cache/cdn'
import type { LatePurges } from './cache/late-purges'
import type { Purgeable } from './cache/purge'
import type { CachedResponse } from './cache/response'
import type { TaggedCache } from './cache/tagged-cache'
import { ALL, inScope, NETWORK } from './cache/tags'
import { viewOf } from './cache/view'
import type { CacheView, Scope } from './cache/view'
import { createFallback } from './core-resolver/fallback'
import { createVisit } from './core-resolver/visit'
import type { Forms } from './forms/answer'
import { createCoreForms } from './forms/core-forms'
import { createRateLimit } from './forms/guard'
import type { CountWrite } from './forms/guard'
import { createPluginForms } from './forms/plugin-forms'
import { createWriteSender } from './forms/writes'
import type { SendWrite } from './forms/writes'
import { createSiteImages } from './images/site-images'
import type { SharedImages, SiteImages } from './images/site-images'
import { createPreference } from './pages/preference'
import type { PrivatePages } from './pages/private-pages'
import { createPageFill } from './pages/render'
import { createPageServer } from './pages/serve'
import type { PageServer, PageServerOptions } from './pages/serve'
import type { CatchUp } from './purge/catch-up'
import { createMissedPurges } from './purge/missed-purges'
import type { MissedPurges } from './purge/missed-purges'
import type { PurgeEverywhere } from './purge/purge-everywhere'
import { createRelay } from './relay/relay'
import type { Relay } from './relay/relay'
import type { Settings } from './settings/settings'
import type { WordPressAddress } from './settings/wordpress-address'
import { SITES_TAG } from './sites/directory'
import type { Directory } from './sites/directory'
import { moveOtherSites } from './sites/links'
import type { Site } from './sites/table'
import { TAKES_TAGS_IN_BODY } from './wordpress/answer'
import { createConnection } from './wordpress/connection'
import type { Connection } from './wordpress/connection'
import { createCronTrigger } from './wordpress/cron'
import { createFiles } from './wordpress/files'
import type { ReadFile } from './wordpress/files'
import { siteTarget, sourceInLanguages } from './wordpress/languages'
import { createLargeAnswers, culpritsSchema } from './wordpress/large-answers'
import type { LargeAnswers } from './wordpress/large-answers'
import { createPageSides, SITES_HEADER } from './wordpress/page-sides'
import type { OtherSites, PageSides } from './wordpress/page-sides'
import { orFallback } from './wordpress/plugin-routes'
import { createRestCache } from './wordpress/rest-cache'
import type { ReadRest } from './wordpress/rest-cache'
import { createRestSource } from './wordpress/rest-source'
import type { RestSource } from './wordpress/rest-source'
import { createShortcuts } from './wordpress/shortcuts'
import type { Shortcuts } from './wordpress/shortcuts'
import { signedCall } from './wordpress/signed-call'
import { blockHeaders } from './wordpress/signing'
import { TAKES_TRAILER } from './wordpress/trailer'
import type { WordPressWatch } from './wordpress/watch'
import { watchLocale } from './words/last-locale'
import type { LastLocale } from './words/last-locale'
import { sourceWithWords } from './words/site-words'

/** How a site is reached, and where it is on the front end. */
export interface Place {
  settings: Settings
  /** The site's base path, without a slash at its end. */
  base: string
  connection: Connection
  sides: PageSides
}

/** What all sites share. */
export interface Shared {
  log: Log
  isDetached: boolean
  watch: WordPressWatch
  gates: Record<'wordpress' | 'renders' | 'downloads', Gate>
  stores: Record<'rest' | 'pages', TaggedCache<CachedResponse>>
  privatePages: PrivatePages
  countWrite: CountWrite
  /** Only where images are turned on. */
  sharedImages: SharedImages | undefined
  purgeEverywhere: PurgeEverywhere
  latePurges: LatePurges
  missedPurges: Pick<MissedPurges, 'totals'>
  catchUp: CatchUp
  beginHandover: BeginHandover
  directory: Directory
}

interface Watching {
  /** The site, where there are several. */
  site: Site | undefined
  scope: Scope
  caches: Record<'rest' | 'pages', CacheView<CachedResponse>>
  largeAnswers: LargeAnswers
  watchRefresh: MissedPurges['watchRefresh']
  /** Tells those two of purges. */
  watchers: Purgeable
  runCron: (folder?: string) => void
}

interface Reading {
  askWordPress: RestSource
  /** The connection for answers that are cached. */
  readConnection: Connection
  readRest: ReadRest
  lastLocale: LastLocale
  readFile: ReadFile
  images: SiteImages | undefined
  shortcuts: Shortcuts
}

interface Serving {
  beginHandover: BeginHandover
  pages: PageServer
  warm: (path: string, reads: number) => Promise<void>
}

interface Posting {
  relay: Relay
  sendWrite: SendWrite
  forms: Forms
}

export type SiteParts = Place & Watching & Reading & Serving & Posting

/** Tells the plugin what this front end can take. */
const abilities = (base: string): Record<string, string> => ({ ...TAKES_TRAILER, 'x-platen-forms': '1', 'x-platen-files': base + FILES_BASE })

function connect(address: WordPressAddress, { timeoutMs, maxAnswerBytes, secrets }: Settings, base: string): Connection {
  return createConnection({ address, timeoutMs, maxAnswerBytes, headers: { ...blockHeaders(blockNames, secrets), ...TAKES_TAGS_IN_BODY, ...abilities(base) } })
}

export function wirePlace(settings: Settings, base: string, others?: OtherSites): Place {
  const sides = createPageSides({ settings, base, ownPages, ownTemplates, filesPrefix: base + FILES_BASE, others })
  return { settings, base, connection: connect(settings.wordpress, settings, base), sides }
}

/** The place of one of several sites, given that of the configured address. */
export function placeOf(site: Site, root: Place, directory: Directory): Place {
  return wirePlace({ ...root.settings, wordpress: site.wordpress, siteUrl: site.siteUrl }, root.base + site.path, {
    variant: root.sides.variant,
    move: text => directory.last() ? moveOtherSites(text, site, directory.last()!) : text,
    tags: site.id ? [SITES_TAG] : [],
    has: path => (directory.last()?.at(site.host, site.path + path) ?? site).scope.key !== site.scope.key,
  })
}

function wireWatching({ settings, connection }: Place, shared: Shared, site: Site | undefined): Watching {
  const { log, isDetached, stores, catchUp } = shared
  const scope = site?.scope ?? { key: '', tags: '' }
  const largeAnswers = createLargeAnswers({
    report: report => signedCall(connection, settings.secrets, 'too-large', { ...report, detached: isDetached }, culpritsSchema),
    log,
  })
  const missedPurges = createMissedPurges({
    isFollowed: () => catchUp.status.state === 'ok',
    hasCaughtUp: async () => await catchUp.confirm() && catchUp.status.state === 'ok' && !catchUp.status.isWriting,
    report: async missed => isDetached || signedCall(connection, settings.secrets, 'missed', missed, z.unknown()),
    totals: shared.missedPurges.totals,
    log,
  })

  const purgeAll = (): number => largeAnswers.purgeAll() + missedPurges.purgeAll()
  function purge(tags: readonly string[]): number {
    if (scope.tags && tags.includes(scope.tags + ALL)) return purgeAll()
    // They also hold tags as WordPress has sent them, with no site.
    const own = scope.tags ? tags.flatMap(tag => tag.startsWith(scope.tags) ? [tag, tag.slice(scope.tags.length)] : tag.startsWith(NETWORK) ? [tag] : []) : tags
    return own.length > 0 ? largeAnswers.purge(own) + missedPurges.purge(own) : 0
  }
  return {
    site,
    scope,
    caches: { rest: viewOf(stores.rest, scope), pages: viewOf(stores.pages, scope) },
    largeAnswers,
    watchRefresh: missedPurges.watchRefresh,
    watchers: { purge, purgeAll },
    runCron: createCronTrigger(settings.wordpress, log),
  }
}

function wireReading({ settings, base, connection, sides }: Place, shared: Shared, { site, scope, caches, largeAnswers, watchRefresh }: Watching): Reading {
  const { log, watch, gates, catchUp, latePurges, directory, sharedImages } = shared
  const { wordpress: address, timeoutMs, maxAnswerBytes, maxAgeMs } = settings
  const readConnection: Connection = call => catchUp.beforeRead().then(() => connection(call))
  const askWordPress = createRestSource({
    connection,
    beginRead: () => catchUp.beforeRead().then(latePurges.beginRead),
    base,
    gate: gates.wordpress,
    sides,
    watch,
    log,
    maxAgeMs,
    requirePlugin: address.authorization !== undefined,
  })
  const visit = createVisit(address, timeoutMs, maxAnswerBytes)
  const fallback = createFallback({
    cache: caches.rest,
    askWordPress,
    visit: path => gates.wordpress.run(() => visit(path)),
    maxAgeMs,
    log,
  })
  const worded = sourceWithWords(largeAnswers.watch(orFallback(askWordPress, fallback)))
  const readSite = async (): Promise<RestSite> => JSON.parse(String((await readSiteEntry()).value.identity.body))
  const images = sharedImages && createSiteImages({ ...sharedImages, settings, base, scope, readSite, log })
  const pictured = images?.withImages(worded) ?? worded
  const plainSource: RestSource = async (target, priority) => {
    const entry = await pictured(target, priority)
    if (!site && target.key === SITE_ROUTE) directory.hear(SITES_HEADER in entry.value.identity.headers)
    return entry
  }

  function hostOf(code: string): Connection | undefined {
    const other = site && directory.last()?.all.find(({ language, host }) => language === code && host !== site.host)
    return other && connect(other.wordpress, settings, base)
  }
  // Past `readRest`, which would count the site's data among what the page has read.
  const readSiteEntry = async (): ReturnType<RestSource> => (await caches.rest.fetch(SITE_ROUTE, () => plainSource(siteTarget()))).entry
  const source = sourceInLanguages(plainSource, readSiteEntry, settings.secrets, hostOf)
  const { readRest, lastLocale } = watchLocale(createRestCache(caches.rest, source, watchRefresh))
  const readFile = createFiles({ cache: caches.rest, readRest, gate: gates.wordpress, settings, prefix: base + FILES_BASE, hasPictures: Boolean(import.meta.prerender) })
  return { askWordPress, readConnection, readRest, lastLocale, readFile, images, shortcuts: createShortcuts(caches.rest) }
}

function wireServing({ settings, base }: Place, shared: Shared, { site, scope, caches }: Watching, { readRest }: Reading): Serving {
  const { gates, privatePages: notes, directory } = shared
  // A CDN has the main site's answers under hosts and paths that a new site may take.
  const beginHandover: BeginHandover = !site?.id || site.host || site.path
    ? shared.beginHandover
    : () => shared.beginHandover().then(handOver => (event, entry, kind) => handOver(event, entry && { ...entry, tags: [...entry.tags, SITES_TAG] }, kind))
  const fillPage = createPageFill({ settings, base, site, renders: gates.renders, cache: caches.pages, readRest, isSteady: isSteady && !hasServerCode })
  const languages = (): Site[] => site?.language ? directory.last()?.all ?? [] : []
  const findPreferred = createPreference(readRest, base, () => [settings.siteUrl, ...languages().map(({ front }) => front)])
  const privatePages: PageServerOptions['privatePages'] = {
    has: path => notes.has(scope.key + path),
    isRelayed: path => notes.isRelayed(scope.key + path),
    add: (path, page, isRelayed) => notes.add(scope.key + path, page, isRelayed),
  }
  return {
    beginHandover,
    pages: createPageServer({ settings, cache: caches.pages, privatePages, fillPage, renders: gates.renders, beginHandover, findPreferred }),
    warm: (path, reads) => caches.pages.warm(path, fillPage(path, { isWarming: true }), reads),
  }
}

function wirePosting({ settings, base, connection, sides }: Place, { log, watch, gates, purgeEverywhere, countWrite }: Shared, { scope, caches }: Watching, { readConnection, readRest }: Reading): Posting {
  const gate = gates.wordpress
  const purge = (tags: string[]): Promise<number> => purgeEverywhere('form', { tags: inScope(scope.tags, tags), uids: [] })
  const sendWrite = createWriteSender({ connection, settings, gate, watch, purge })
  return {
    relay: createRelay({ settings, base, sides, gates, watch, headers: { ...abilities(base), ...blockHeaders(blockNames, []) }, readRest }),
    sendWrite,
    forms: {
      limitRate: createRateLimit(countWrite, settings),
      submitCore: createCoreForms({ connection, settings, base, watch, purge }),
      plugins: createPluginForms({ cache: caches.rest, connection: readConnection, gate, sendWrite, settings, log }),
    },
  }
}

export function wireSite(place: Place, shared: Shared, site?: Site): SiteParts {
  const watching = wireWatching(place, shared, site)
  const reading = wireReading(place, shared, watching)
  return { ...place, ...watching, ...reading, ...wireServing(place, shared, watching, reading), ...wirePosting(place, shared, watching, reading) }
}
