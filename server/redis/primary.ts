import { within } from '../base/timing'
import { addressText } from '../settings/redis'
import type { RedisAddress, RedisSettings } from '../settings/redis'
import { isRefusal, openNode, RedisRefusal, TIMEOUT_MS } from './node'
import type { RedisNode } from './node'
import { requirePermissions } from './permissions'
import { createSentinels } from './sentinels'

/** The one server that holds a site's keys. They share a slot, so in a cluster too there is only one. */
export interface Primary {
  node: RedisNode
  kind: 'single' | 'cluster' | 'sentinel'
  /** Changes when Redis restarts or fails over. It is '' where the server does not say. */
  serverId: string
  /** What is amiss, but does not keep Redis from being used. */
  warnings: string[]
  /** Throws when the Sentinels have replaced it. Any other server says so itself. */
  confirm: () => Promise<void>
}

export interface PrimaryFinder {
  /** Connects to the primary, and checks what the user may do there. It writes nothing. */
  find: () => Promise<Primary>
  close: () => void
}

const MAX_REDIRECTS = 3

type Slots = [first: number, last: number, ...nodes: [host: Buffer | null, port: number][]][]

/** A node leaves the host out, or gives "?", where it is the one that it was reached at. */
const hostOr = (host: unknown, { address }: RedisNode): string => String(host ?? '').replace(/^\?$|^\[|\]$/g, '') || address.host

/**
 * ioredis's own cluster client sends a command again to whichever node has taken over. A script would then run on
 * a replica that lacks purges, in the belief that it is the old server. So a redirect here is always a new connection.
 */
export function createPrimaryFinder(settings: RedisSettings, prefix: string, listens: boolean): PrimaryFinder {
  const sentinels = settings.primaryName ? createSentinels(settings, settings.primaryName) : undefined
  /** Whom to ask: the addresses in the URL, and the nodes that the cluster had last. */
  let guides = settings.addresses

  async function learnCluster(node: RedisNode): Promise<void> {
    const slots = await node.call('cluster', 'slots') as Slots
    const members = slots.flatMap(([, , ...nodes]) => nodes.map(([host, port]) => ({ host: hostOr(host, node), port })))
    guides = [...new Map([...settings.addresses, ...members].map(each => [addressText(each), each])).values()]
  }

  async function confirm({ address }: RedisNode): Promise<void> {
    if (!sentinels) return
    // The deciding vote may be that of a Sentinel which is still being connected to.
    const named = await within(TIMEOUT_MS, sentinels.primary().then(addressText))
    if (!named) throw new Error('No majority of the Sentinels has answered in time.')
    if (named !== addressText(address)) throw new Error(`The Sentinels have replaced ${addressText(address)} with ${named}.`)
  }

  async function examine(node: RedisNode, isRedirected: boolean): Promise<Primary> {
    const where = addressText(node.address)
    const warnings: string[] = []
    const doWithout = (rule: string, loss: string) => (error: Error): string => {
      if (!isRefusal(error)) throw error
      warnings.push(`${error.message.startsWith('NOPERM') ? `The ACL of its user lacks ${rule}` : `It answered "${error.message}"`}, so ${loss}.`)
      return ''
    }

    const info = await node.call('info').then(String, doWithout('+info', 'a restart with old data is noticed only by instances that ran before it'))
    if (/^\w+_mode:sentinel/m.test(info)) throw new RedisRefusal(`${where} is a Sentinel, so the URL must be redis+sentinel://HOSTS/NAME.`)
    if (!sentinels && settings.addresses.length > 1 && /^cluster_enabled:0/m.test(info)) {
      throw new RedisRefusal(`The URL has several addresses, but ${where} is not part of a cluster. Name only the primary.`)
    }
    await requirePermissions(node, prefix, listens)
    if (listens) await node.call('ping').catch(doWithout('+ping', 'a connection that hears purges may break unnoticed'))

    const isCluster = isRedirected || /^cluster_enabled:1/m.test(info)
    if (isCluster) await learnCluster(node).catch(doWithout('+cluster|slots', 'only the nodes in the URL are asked after a failover'))
    else if (!info && !sentinels) await learnCluster(node).catch(() => {})
    const complaint = node.complaint()
    if (complaint) doWithout('+select', 'database 0 is used')(complaint)

    const kind = sentinels ? 'sentinel' : isCluster ? 'cluster' : 'single'
    return { node, kind, serverId: /^run_id:(\w+)/m.exec(info)?.[1] ?? '', warnings, confirm: () => confirm(node) }
  }

  /** Gives the primary, or where this node says that it is. */
  async function visit(address: RedisAddress, isRedirected = false): Promise<Primary | RedisAddress> {
    const node = await openNode(settings, address)
    return examine(node, isRedirected).catch((error: Error) => {
      node.close()
      const [, host, port] = /^MOVED \d+ (.*):(\d+)$/.exec(error.message) ?? []
      if (!port) throw error
      return { host: hostOr(host, node), port: Number(port) }
    })
  }

  async function askGuides(): Promise<Primary | RedisAddress> {
    for (let left = guides.length; ; left--) {
      const [guide, ...others] = guides as [RedisAddress]
      // The next search starts with another, as this one may be cut off from the rest.
      guides = [...others, guide]
      try {
        return await visit(guide)
      }
      catch (error) {
        if (left <= 1 || isRefusal(error as Error)) throw error
      }
    }
  }

  async function find(): Promise<Primary> {
    let found = sentinels ? await visit(await sentinels.primary()) : await askGuides()
    for (let redirects = 0; !('node' in found); redirects++) {
      if (redirects === MAX_REDIRECTS) throw new Error('The nodes of the cluster disagree on which of them is the primary.')
      found = await visit(found, true)
    }
    return found
  }

  return { find, close: () => sentinels?.close() }
}
