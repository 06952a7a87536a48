// Wires the parts that a process has once. site-parts.ts wires those that each site has.
import { useRuntimeConfig } from 'nitropack/runtime'
import type { Registry } from 'prom-client'
import { blockNames } from '#platen/block-names'
import { build, hasNodeEntry } from '#platen/build'
import { createGate } from './base/gate'
import type { Gate, GateOptions } from './base/gate'
import { isOnVercel } from './base/host'
import { createLog } from './base/log'
import { waitUntil } from './base/vercel-context'
import type { Barrier, CdnPurger } from './cache/cdn'
import type { Tier } from './cache/entry'
import { createLatePurges } from './cache/late-purges'
import type { Peers } from './cache/peers'
import type { Purgeable } from './cache/purge'
import type { CachedResponse } from './cache/response'
import { TaggedCache } from './cache/tagged-cache'
import { ALL } from './cache/tags'
import { createHandover } from './cdn/handover'
import { PROVIDERS } from './cdn/providers'
import { createCdnPurger } from './cdn/purger'
import { buildTags } from './cdn/tags'
import { createWriteCounter } from './forms/guard'
import { ImageCache } from './images/cache'
import { createSharedIpx, IMAGE_GATES } from './images/site-images'
import type { SharedImages } from './images/site-images'
import { readEntryPages } from './pages/entry-pages'
import { createPrivatePages } from './pages/private-pages'
import { isMinorPage } from './pages/render'
import { createWarmer } from './pages/warmer'
import type { Warmer } from './pages/warmer'
import { createBarrier } from './purge/barrier'
import { createCatchUp, journalSchema } from './purge/catch-up'
import type { Journal } from './purge/catch-up'
import { createLocalPurger } from './purge/local-purger'
import type { LocalPurger } from './purge/local-purger'
import { createPurgeEverywhere } from './purge/purge-everywhere'
import { createWebhookReceiver } from './purge/webhook'
import type { ReceiveWebhook } from './purge/webhook'
import { sitePrefix, variantOf } from './redis/format'
import { createRedisLink } from './redis/link'
import type { RedisLink } from './redis/link'
import { createRedisTier } from './redis/tier'
import { asksDetached, readDetachedSettings } from './settings/detached'
import { confidentialValues, readSettings } from './settings/settings'
import type { Settings } from './settings/settings'
import { placeOf, wirePlace, wireSite } from './site-parts'
import type { Place, Shared, SiteParts } from './site-parts'
import { currentSite } from './sites/current'
import { createDirectory } from './sites/directory'
import { createPerSite } from './sites/per-site'
import type { Site } from './sites/table'
import { siteTarget } from './wordpress/languages'
import { SITES_HEADER } from './wordpress/page-sides'
import { isMinorAnswer } from './wordpress/rest-cache'
import { signedCall } from './wordpress/signed-call'
import { watchWordPress } from './wordpress/watch'
import { connectToPrimary } from './workers/primary'
import type { Primary } from './workers/primary'
import { roleOf, shareOf } from './workers/role'
import type { Role } from './workers/role'
import { createWorkers } from './workers/workers'
import type { PrimaryParts, Workers } from './workers/workers'

interface Basics extends Pick<Shared, 'log' | 'isDetached' | 'watch' | 'gates' | 'countWrite'>, Pick<PrimaryParts, 'sharedGates'> {
  role: Role
  /** Only a worker has the one, and only the primary the other. */
  primary: Primary | undefined
  workers: Workers | undefined
  /** Makes a gate that holds for all workers together. */
  addGate: (name: string, options: GateOptions) => Gate
}

interface Caching extends Pick<Shared, 'stores' | 'privatePages' | 'sharedImages'>, Pick<PrimaryParts, 'sharedCaches'> {
  /** For the list of sites. */
  siteStore: TaggedCache<CachedResponse>
}

interface Purging extends Pick<Shared, 'purgeEverywhere' | 'latePurges' | 'missedPurges' | 'catchUp' | 'beginHandover'> {
  localPurger: LocalPurger
  receiveWebhook: ReceiveWebhook
  peers: Peers | undefined
  cdn: CdnPurger | undefined
  /** Whether each request has to ask what has been purged before it may use the caches. */
  hasBarrier: boolean
  barrier: Barrier | undefined
  /** With Redis: whether a purge may have gone unheard, so that the barrier has to come first. */
  isBehind: (() => boolean) | undefined
}

interface Sites {
  /** The front end's own base path. A network's site may have a longer one. */
  rootBase: string
  forSite: (site: Site) => Platen
  warmer: Warmer
  /** This process's own. */
  metrics: () => Promise<Registry>
}

export type Platen = Basics & Shared & Caching & Purging & Sites & SiteParts

/** A render also waits for other things than WordPress. */
const RENDERS_PER_REQUEST = 4

/** The web server before WordPress takes a file off PHP's hands, however slow its visitor. */
const DOWNLOADS_PER_REQUEST = 16

/** Whether this is not the live site, though it may have that site's settings. */
const isDetached = (): boolean => Boolean(import.meta.dev || import.meta.prerender) || asksDetached(process.env)

/** Has room for some 50,000 sites. */
const SITE_LIST_BYTES = 16 * 1024 * 1024

function wireBasics(settings: Settings): Basics {
  const { timeoutMs, concurrency: requests } = settings
  const log = createLog({ confidential: confidentialValues(settings), isPlain: import.meta.dev || process.stdout.isTTY })
  const role = import.meta.dev || import.meta.prerender || isOnVercel ? 'alone' : roleOf(settings, hasNodeEntry)
  const primary = role === 'worker' ? connectToPrimary() : undefined
  const sharedGates: Basics['sharedGates'] = {}
  const addGate: Basics['addGate'] = (name, options) => sharedGates[name] = primary?.gate(name) ?? createGate(options)
  const gate = (name: string, concurrency: number): Gate => addGate(name, {
    concurrency,
    maxWaiting: settings.queueLength,
    maxWaitMs: timeoutMs,
    onRefusal: () => log.throttled('overload', 'More is asked than WordPress can answer, so some of what is not cached gets a 503. See NUXT_WORDPRESS_CONCURRENCY.'),
  })
  return {
    log,
    isDetached: isDetached(),
    watch: watchWordPress(log),
    role,
    primary,
    workers: role === 'primary' ? createWorkers(log) : undefined,
    gates: {
      wordpress: gate('wordpress', requests),
      renders: gate('renders', requests * RENDERS_PER_REQUEST),
      downloads: gate('downloads', requests * DOWNLOADS_PER_REQUEST),
    },
    sharedGates,
    addGate,
    countWrite: primary ? (...write) => primary.call('countWrite', ...write) : createWriteCounter(),
  }
}

function wireImages({ imageCacheBytes, workers }: Settings, { log, role, addGate }: Basics): SharedImages {
  return {
    cache: new ImageCache(imageCacheBytes / (role === 'worker' ? workers : 1), waitUntil),
    gates: { downloads: addGate('originals', IMAGE_GATES.downloads), conversions: addGate('conversions', IMAGE_GATES.conversions) },
    ipx: createSharedIpx(log),
  }
}

function wireCaching({ settings, base, sides }: Place, basics: Basics, redis: RedisLink | undefined): Caching {
  const { log, role, primary } = basics
  const { app, public: published } = useRuntimeConfig()
  // These settings change the answers for Vue pages too. Without them, the keys are those of version 0.1.0.
  const ownSides = settings.relay || settings.wordpressPages.length > 0 || base ? [sides.variant] : []
  // An image's URL has the base, and is signed with the first secret.
  const images = settings.images ? [variantOf([base, settings.secrets[0], settings.imageColumn])] : []
  const restVariant = variantOf([blockNames, settings.secrets.length > 0, ...ownSides, ...images])
  // A page names its build's assets, and holds the public settings.
  const pageVariant = variantOf([build, app, { ...published, siteUrl: settings.siteUrl }, sides.variant, ...images])

  const sharedCaches: Caching['sharedCaches'] = {}
  function addCache(name: string, maxBytes: number, isMinor: typeof isMinorPage, inRedis: Tier<CachedResponse> | undefined): TaggedCache<CachedResponse> {
    // A worker rests an entry after a failed refresh, so the primary need not.
    const retryMs = role === 'primary' ? 0 : undefined
    return sharedCaches[name] = new TaggedCache({ maxBytes, isMinor, retryMs, onRefresh: waitUntil, tier: primary?.tier(name) ?? inRedis })
  }
  const share = shareOf(role, settings)
  const never = (): boolean => false
  return {
    stores: {
      rest: addCache('rest', settings.restCacheBytes * share, isMinorAnswer, redis && sides.sift(createRedisTier(redis, `rest:${restVariant}`, log, isMinorAnswer))),
      pages: addCache('pages', settings.pageCacheBytes * share, isMinorPage, redis && createRedisTier(redis, `page:${pageVariant}`, log, isMinorPage)),
    },
    siteStore: addCache('sites', SITE_LIST_BYTES, never, redis && createRedisTier(redis, `sites:${restVariant}`, log, never)),
    sharedCaches,
    privatePages: createPrivatePages(),
    sharedImages: settings.images ? wireImages(settings, basics) : undefined,
  }
}

/** `sites` stands for the parts of each site, which are made later. */
function wirePurging({ settings, connection }: Place, basics: Basics, caching: Caching, peers: RedisLink | undefined, sites: Purgeable & { onRead: (journal: Journal) => void }): Purging {
  const { log, watch, primary, workers } = basics
  const { secrets } = settings
  // Each deployment on Vercel starts with an empty cache.
  const builds = isOnVercel && settings.cdn?.provider === 'vercel' ? { own: [], others: [] } : buildTags(build)
  const provider = settings.cdn && PROVIDERS[settings.cdn.provider](settings.cdn)
  const cdn = provider && !primary ? createCdnPurger({ provider, otherBuildTags: builds.others, log }) : undefined

  const latePurges = createLatePurges()
  const caches = [...Object.values(caching.sharedCaches), ...caching.sharedImages ? [caching.sharedImages.cache] : []]
  // Each purge goes through the primary, which logs it.
  const localPurger = createLocalPurger([...caches, caching.privatePages, sites], latePurges, primary ? undefined : log, workers?.purge)
  const purgeEverywhere: Purging['purgeEverywhere'] = primary
    ? (...purge) => primary.call('purgeEverywhere', ...purge)
    : createPurgeEverywhere({ localPurger, inWorkers: workers?.purged, peers, cdn })
  const about = isDetached() ? { detached: true } : { relay: settings.relay }
  const catchUp = primary?.catchUp ?? createCatchUp({
    readJournal: cursor => watch.around('/platen/v1/journal', () => signedCall(connection, secrets, 'journal', { cursor, editors: true, ...about }, journalSchema)),
    localPurger,
    purgeEverywhere,
    latePurges,
    peers,
    onRead: sites.onRead,
    onStatus: workers?.follow,
    intervalMs: settings.journalIntervalMs,
    hasTimers: !isOnVercel,
    hasCdn: Boolean(cdn),
    log,
  })
  peers?.attach({ hear: localPurger.hear, journal: catchUp })
  watch.onRecovery = catchUp.hurry

  function describeWordPress(): { url?: string, problem?: string } {
    const outage = watch.last?.outage
    return { url: catchUp.status.url, problem: outage && `${outage.message} ${outage.detail}` }
  }
  const receiveWebhook = createWebhookReceiver({ secrets, purgeEverywhere, describeWordPress, log })

  const hasBarrier = Boolean(provider) || (isOnVercel && secrets.length > 0)
  const frozenCaches = isOnVercel ? caches : undefined
  const barrier = hasBarrier ? primary?.pass ?? createBarrier({ peers, catchUp, frozenCaches }) : settings.redis && (primary ?? peers)?.keepUp
  const beginHandover = createHandover({
    barrier,
    provider,
    // Without the plugin, or with another secret than its own, nothing purges the CDN.
    lifetimeMs: () => ['unsupported', 'refused'].includes(catchUp.status.state) ? settings.maxAgeMs : settings.cdn?.maxAgeMs ?? 0,
    buildTags: builds.own,
  })

  const missedPurges = { totals: { missed: 0, varying: 0 } }
  const isBehind = settings.redis && (primary ?? peers)?.isBehind
  return { localPurger, purgeEverywhere, latePurges, missedPurges, catchUp, receiveWebhook, peers, cdn, hasBarrier, barrier, isBehind, beginHandover }
}

/** The warmer knows pages by their keys, which start with their site's. */
function wireWarmer(root: () => Platen, { pageCacheBytes, warmPages }: Settings, { role }: Basics, { stores }: Caching): Warmer {
  const warmer = createWarmer({
    async warm(key, reads) {
      const table = await root().directory.read()
      const site = table?.all.find(({ scope, isGone }) => key.startsWith(scope.key) && !isGone)
      const parts = site ? root().forSite(site) : !table && key.startsWith('/') ? root() : undefined
      await parts?.warm(key.slice(parts.scope.key.length), reads)
    },
    async entryPages() {
      const main = (await root().directory.read())?.main
      const { scope, base, readRest } = main ? root().forSite(main) : root()
      return (await readEntryPages(readRest)).map(path => scope.key + base + path)
    },
    limit: import.meta.dev || import.meta.prerender || isOnVercel || role === 'primary' || pageCacheBytes === 0 ? 0 : warmPages,
  })
  stores.pages.onPurge = (purged) => {
    const found = purged.filter(({ value }) => value.identity.status === 200)
    warmer.again(found.map(({ key, reads }) => ({ path: key, reads })))
  }
  return warmer
}

/** Passes on what a catch-up has said besides its purges. Of several processes, only the primary runs WP-Cron. */
async function followJournal(root: Platen, { sites, cron, folder, due_sites: dueSites, too_large: tooLarge }: Journal): Promise<void> {
  root.directory.hear(sites)
  if (cron && !root.primary) root.runCron(folder)
  const due = root.primary ? [] : dueSites
  // An idle front end does not read the list.
  const table = due.length > 0 ? await root.directory.read() : root.directory.last()
  for (const site of table?.all ?? []) if (due.includes(site.id) && !site.isGone) root.forSite(site).runCron(folder)
  const main = table ? root.forSite(table.main) : sites ? undefined : root
  main?.largeAnswers.follow(root.isDetached ? [] : tooLarge)
}

/** Finds out whether there are several sites, from the journal or else from the site's data. Both are read anyway. */
async function probe({ catchUp, directory, peers, readRest }: Platen): Promise<void> {
  await (isOnVercel && !peers ? catchUp.confirm() : catchUp.beforeRead())
  if (catchUp.status.state === 'unsupported') directory.hear(false)
  const answer = directory.hasHeard() ? undefined : await readRest(siteTarget()).catch(() => undefined)
  if (answer?.entry) directory.hear(SITES_HEADER in answer.response.identity.headers)
}

/** Has a worker follow the primary. */
function join(root: Platen, primary: Primary): void {
  const { localPurger, latePurges, stores, watch } = root
  // An error would lose its detail on the way.
  watch.onExchange = ({ at, outage }) => primary.call('exchanged', { at, outage: outage && { message: outage.message, detail: outage.detail } }).catch(() => {})
  primary.join({
    purge: (source, purge) => void localPurger.purge(source, purge),
    follow({ earlier, journal }) {
      latePurges.setEarlier(earlier)
      if (journal) followJournal(root, journal).catch(() => {})
    },
    vitals: () => ({ rest: stores.rest.size, pages: stores.pages.size }),
    metrics: async () => (await root.metrics()).getMetricsAsJSON(),
  })
}

function createPlaten(settings: Settings): Platen {
  const rootBase = encodeURI(decodeURI(useRuntimeConfig().app.baseURL)).replace(/\/$/, '')
  const [basics, place] = [wireBasics(settings), wirePlace(settings, rootBase)]
  const { log } = basics
  const redis = basics.primary ? undefined : settings.redis && createRedisLink({ settings: settings.redis, prefix: sitePrefix(settings.wordpress.url), listens: !isOnVercel, log })
  const caching = wireCaching(place, basics, redis)

  const perSite = createPerSite((site): Platen => ({ ...common, ...wireSite(placeOf(site, place, directory), common, site) }))
  const eachSite = (work: (watchers: Purgeable) => number): number => [root, ...perSite.all()].reduce((sum, { watchers }) => sum + work(watchers), 0)
  const purging = wirePurging(place, basics, caching, redis, {
    purge: tags => eachSite(watchers => watchers.purge(tags)),
    purgeAll: () => eachSite(watchers => watchers.purgeAll()),
    // The list's own failure has been logged.
    onRead: journal => waitUntil(followJournal(root, journal).catch(() => {})),
  })
  const directory = createDirectory({
    cache: caching.siteStore,
    source: (target, priority) => root.askWordPress(target, priority),
    probe: () => probe(root),
    onChange: () => purging.localPurger.purge('journal', { tags: [ALL], uids: [] }),
    settings,
    base: rootBase,
    log,
  })

  const warmer = wireWarmer(() => root, settings, basics, caching)
  let registry: Promise<Registry> | undefined
  // A site that is never scraped does not load them.
  const metrics = (): Promise<Registry> => registry ??= import('./operations/metrics').then(({ createMetrics }) => createMetrics(root))

  const common: Omit<Platen, keyof SiteParts> & Shared = { ...basics, ...caching, ...purging, directory, rootBase, forSite: perSite.of, warmer, metrics }
  const root: Platen = { ...common, ...wireSite(place, common) }
  if (basics.primary) join(root, basics.primary)
  return root
}

let platen: Platen | undefined

/** The settings, caches and connection to WordPress, for the site of the request in hand. The first call throws for a bad setting. */
export function usePlaten(): Platen {
  if (!platen) {
    const settings = (isDetached() ? readDetachedSettings : readSettings)(process.env, useRuntimeConfig(), isOnVercel)
    platen = createPlaten({ ...settings, relay: settings.relay && !import.meta.prerender })
  }
  const site = currentSite()
  return site ? platen.forSite(site) : platen
}
