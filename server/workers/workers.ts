import type { Worker } from 'node:cluster'
import type { Registry } from 'prom-client'
import type { Gate } from '../base/gate'
import type { Log } from '../base/log'
import { within } from '../base/timing'
import type { Barrier } from '../cache/cdn'
import type { Peers } from '../cache/peers'
import type { Purge } from '../cache/purge'
import type { CachedResponse } from '../cache/response'
import type { TaggedCache } from '../cache/tagged-cache'
import type { CountWrite } from '../forms/guard'
import { describeHealth, joinVitals } from '../operations/health'
import type { HealthSources } from '../operations/health'
import type { MetricValues } from '../operations/metrics'
import type { CatchUp, Journal } from '../purge/catch-up'
import type { PurgeSource } from '../purge/local-purger'
import type { PurgeEverywhere } from '../purge/purge-everywhere'
import type { JournalState, PrimaryCalls, WorkerCalls } from './calls'
import { openChannel } from './channel'
import type { Call } from './channel'
import { createLoans } from './loans'

/** The parts of the primary that its workers use. */
export interface PrimaryParts extends HealthSources {
  sharedCaches: Record<string, TaggedCache<CachedResponse>>
  sharedGates: Record<string, Gate>
  purgeEverywhere: PurgeEverywhere
  catchUp: CatchUp
  peers: Peers | undefined
  barrier: Barrier | undefined
  countWrite: CountWrite
  metrics: () => Promise<Registry>
}

/** The workers, as the primary reaches them. */
export interface Workers {
  add: (worker: Worker, parts: PrimaryParts) => void
  /** Passes on a purge in the tick in which the primary has carried it out, ahead of any later answer. */
  purge: (source: PurgeSource, purge: Purge) => void
  /** Settles when every worker has carried out the purges so far, or has died. */
  purged: () => Promise<unknown>
  follow: (status: CatchUp['status'], journal?: Journal) => void
  stop: () => void
}

/** A worker that takes longer over a purge is killed, as it could otherwise serve what was purged. */
const PURGE_MS = 4000

const PULSE_MS = 10_000

/** Health and metrics go without a worker that takes longer. */
const REPORT_MS = 1000

interface Member {
  worker: Worker
  call: Call<WorkerCalls>
  exited: Promise<unknown>
  metrics?: MetricValues
}

const joinMetrics = async (all: MetricValues[]): Promise<Registry> => (await import('../operations/metrics')).joinMetrics(all)

export function createWorkers(log: Log): Workers {
  /** A worker has no cache until it has joined. */
  const members = new Set<Member>()
  let state: JournalState = { status: { state: 'off' }, earlier: [] }
  let purged: Promise<unknown> = Promise.resolve()
  /** The counters of the dead, as they were last read. Without them, a total would fall. */
  let legacy: Promise<MetricValues> = Promise.resolve([])

  /** Settles when a worker has answered, or else has died. */
  async function insist({ worker, exited }: Member, answer: Promise<unknown>, ms: number): Promise<void> {
    if (await within(ms, answer.then(() => true, () => false))) return
    if (worker.isConnected()) log.throttled('worker_stuck', `Worker ${worker.process.pid} did not answer within ${ms / 1000} s, and is replaced.`)
    worker.process.kill('SIGKILL')
    await exited
  }
  // A worker that hangs would keep its loans, and others wait for those.
  setInterval(() => members.forEach(member => insist(member, member.call('vitals'), PULSE_MS)), PULSE_MS).unref()

  const report = <T>(answer: Promise<T>): Promise<T | undefined> => within(REPORT_MS, answer.catch(() => undefined))
  const tellAll = (tell: (call: Call<WorkerCalls>) => Promise<unknown>): void => members.forEach(({ call }) => tell(call).catch(() => {}))

  async function health(parts: PrimaryParts): ReturnType<PrimaryCalls['health']> {
    const vitals = (await Promise.all([...members].map(({ call }) => report(call('vitals'))))).filter(each => each !== undefined)
    const own = describeHealth(parts)
    return { ...own, cache: joinVitals([own.cache, ...vitals]), workers: vitals.length }
  }

  async function metrics(parts: PrimaryParts): Promise<string> {
    await Promise.all([...members].map(async member => member.metrics = await report(member.call('metrics')) ?? member.metrics))
    // A worker's miss is looked up again here.
    const own = (await (await parts.metrics()).getMetricsAsJSON()).filter(({ name }) => name !== 'platen_cache_lookups_total')
    return (await joinMetrics(await Promise.all([own, legacy, ...[...members].map(member => member.metrics ?? [])]))).metrics()
  }

  function bury(member: Member): void {
    members.delete(member)
    const counters = member.metrics?.filter(({ type }) => String(type) === 'counter')
    if (counters) legacy = legacy.then(async sums => (await joinMetrics([sums, counters])).getMetricsAsJSON())
  }

  function add(worker: Worker, parts: PrimaryParts): void {
    const { sharedCaches, sharedGates, purgeEverywhere, catchUp, peers, barrier, countWrite, watch } = parts
    const loans = createLoans()
    const call = openChannel<PrimaryCalls, WorkerCalls>(worker, {
      async join() {
        members.add(member)
        await catchUp.started()
        return { ...state, status: catchUp.status }
      },
      async claim(cache, key, isRefresh) {
        await catchUp.beforeRead()
        return loans.claim(sharedCaches[cache]!, key, isRefresh)
      },
      enter: (gate, priority) => loans.enter(sharedGates[gate]!, priority),
      giveBack: loans.giveBack,
      purgeEverywhere,
      confirm: catchUp.confirm,
      pass: async () => ({ hasHeardAll: await barrier?.() ?? true, trustedForMs: peers?.trustedForMs() ?? 0 }),
      countWrite,
      exchanged: watch.note,
      health: () => health(parts),
      metrics: () => metrics(parts),
    })
    const member: Member = { worker, call, exited: new Promise(resolve => worker.once('exit', resolve)) }
    void member.exited.then(loans.close).then(() => bury(member))
  }

  return {
    add,
    purge(source, purge) {
      purged = Promise.all([purged, ...[...members].map(member => insist(member, member.call('purge', source, purge), PURGE_MS))]).then(() => {})
    },
    purged: () => purged,
    follow(status, journal) {
      state = { status, journal: journal && { ...journal, entries: [] }, earlier: journal?.reset ? journal.earlier : state.earlier }
      tellAll(call => call('follow', state))
    },
    stop: () => tellAll(call => call('stop')),
  }
}
