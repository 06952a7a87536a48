import { AggregatorRegistry, collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client'
import type { Gate } from '../base/gate'
import type { SharedImages } from '../images/site-images'
import type { Warmer } from '../pages/warmer'
import type { LocalPurger } from '../purge/local-purger'
import type { MissedPurges } from '../purge/missed-purges'
import { describeHealth } from './health'
import type { HealthSources } from './health'

export interface MetricSources extends HealthSources {
  gates: Record<'wordpress' | 'renders', Gate>
  localPurger: LocalPurger
  missedPurges: Pick<MissedPurges, 'totals'>
  warmer: Warmer
  sharedImages?: SharedImages
}

export type MetricValues = Awaited<ReturnType<Registry['getMetricsAsJSON']>>

/** Among workers, the primary's value of these is that of all. */
const OF_PRIMARY = new Set(['purges_total', 'wordpress_up', 'journal_lag_seconds'])

/** Adds up the metrics of several processes. The primary's come first. */
export const joinMetrics = (all: MetricValues[]): Registry => AggregatorRegistry.aggregate(all)

type Sample = [labels: Record<string, string>, value: number]

/** The parts keep plain totals, which are read only at a scrape, so a cache hit pays next to nothing. */
export function createMetrics(parts: MetricSources): Registry {
  const { stores: caches, gates, watch, localPurger, missedPurges, warmer, peers, cdn, sharedImages } = parts
  const registry = new Registry()
  collectDefaultMetrics({ register: registry })

  function add(name: string, help: string, labelNames: string[], read: () => Sample[]): void {
    const options = { name: `platen_${name}`, help, labelNames, registers: [registry], collect, aggregator: OF_PRIMARY.has(name) ? 'first' as const : 'sum' as const }
    const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options)
    function collect(): void {
      metric.reset()
      for (const [labels, value] of read()) metric.inc(labels, value)
    }
  }

  const named = Object.entries({ ...caches, ...sharedImages && { images: sharedImages.cache } })
  const sources = Object.entries(localPurger.totals)
  add('cache_lookups_total', 'Lookups, by their result.', ['cache', 'result'], () =>
    named.flatMap(([cache, { totals }]) => Object.entries(totals).map(([result, count]): Sample => [{ cache, result }, count])))
  add('cache_entries', 'Entries that are stored.', ['cache'], () => named.map(([cache, { size }]) => [{ cache }, size.entries]))
  add('cache_bytes', 'The part of the budget that is in use.', ['cache'], () => named.map(([cache, { size }]) => [{ cache }, size.bytes]))
  add('purges_total', 'Purges, by their source.', ['source'], () => sources.map(([source, { purges }]) => [{ source }, purges]))
  add('purged_entries_total', 'Entries that purges removed.', ['source'], () => sources.map(([source, { removed }]) => [{ source }, removed]))
  add('missed_purges_total', 'Aged answers that had changed, though nothing had purged them.', [], () => [[{}, missedPurges.totals.missed]])
  add('varying_answers_total', 'Answers that were found to differ on every read.', [], () => [[{}, missedPurges.totals.varying]])
  add('warmed_pages_total', 'Pages that were made ready ahead of a visitor.', [], () => [[{}, warmer.totals.pages]])
  add('wordpress_requests_total', 'Requests to WordPress.', ['outcome'], () => [[{ outcome: 'answer' }, watch.totals.answers], [{ outcome: 'outage' }, watch.totals.outages]])
  add('wordpress_request_seconds_total', 'Time spent on requests to WordPress.', [], () => [[{}, watch.totals.seconds]])
  add('renders_total', 'Pages that were rendered.', [], () => [[{}, gates.renders.totals.runs]])
  add('waiting', 'Work that waits for its turn.', ['queue'], () => Object.entries(gates).map(([queue, gate]) => [{ queue }, gate.waiting()]))
  add('overload_refusals_total', 'Work that found its queue full.', ['queue'], () => Object.entries(gates).map(([queue, gate]) => [{ queue }, gate.totals.refusals]))
  add('wordpress_up', 'Whether the last request to WordPress got an answer.', [], () => [[{}, Number(describeHealth(parts).wordpress.reachable)]])
  add('journal_lag_seconds', 'Time since the journal was last read to its end, or since the start.', [], () =>
    [[{}, describeHealth(parts).journal.lagSeconds ?? process.uptime()]])
  if (sharedImages) add('image_conversions_total', 'Images that were converted.', [], () => [[{}, sharedImages.gates.conversions.totals.runs]])
  if (peers) add('redis_up', 'Whether Redis answers, and has been checked against the journal.', [], () => [[{}, Number(peers.state() === 'ok')]])
  if (cdn) add('cdn_purges_total', 'Purges of the CDN.', ['outcome'], () => [[{ outcome: 'done' }, cdn.totals.purges], [{ outcome: 'failed' }, cdn.totals.failures]])
  return registry
}
