import { mkdtemp, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { together, waitUntil } from '../../cli/support/processes'
import { startRedis } from './redis'
import type { RedisOptions, RedisServer } from './redis'

/** Servers on loopback that fail over by themselves. */
export interface RedisGroup {
  url: string
  /** Those that hold data. */
  servers: RedisServer[]
  sentinels: RedisServer[]
  /** Waits until the key's primary has a replica that could take over, and gives both. */
  pair: () => Promise<{ primary: RedisServer, replica: RedisServer }>
  /** Promotes the replica without the primary's consent. */
  promote: (replica: RedisServer) => Promise<void>
  /** Moves the key's slot to another primary, in a cluster. */
  reshard?: () => Promise<void>
  restart: (server: RedisServer) => Promise<void>
  stop: () => Promise<void>
}

export interface GroupOptions extends Pick<RedisOptions, 'tls'> {
  /** How long a primary may be silent before it is replaced. */
  timeoutMs?: number
}

const THIRDS = [[0, 5460], [5461, 10_922], [10_923, 16_383]] as const
// A Sentinel has a server save its configuration, and with it the login that `holdBack` gave it.
const REPLICATION = ['--repl-diskless-sync-delay', '0', '--repl-ping-replica-period', '1', '--masteruser', '', '--masterauth', '']

const ask = async (server: RedisServer, name: string, ...args: string[]): Promise<string> => String(await server.command(name, ...args))
const hostsOf = (servers: RedisServer[]): string => servers.map(({ url }) => new URL(url).host).join(',')
const until = (servers: RedisServer[], name: string, isReady: () => Promise<boolean>): Promise<void> => waitUntil(together(...servers), name, isReady)

async function allAnswer(servers: RedisServer[], pattern: RegExp, name: string, ...args: string[]): Promise<boolean> {
  return (await Promise.all(servers.map(server => ask(server, name, ...args)))).every(answer => pattern.test(answer))
}

/** Cuts a replica off from its primary, so that it misses what is written from now on. Returns a function that ends that. */
export async function holdBack(replica: RedisServer): Promise<() => Promise<unknown>> {
  await replica.command('config', 'set', 'masteruser', 'nobody', 'masterauth', 'wrong')
  await replica.command('client', 'kill', 'type', 'master')
  return () => replica.command('config', 'set', 'masteruser', '', 'masterauth', '')
}

/** `find` gives the primary's port, once all agree on it and know its replica. */
function groupOf(servers: RedisServer[], sentinels: RedisServer[], find: () => Promise<number | undefined>): Omit<RedisGroup, 'url' | 'promote'> {
  return {
    servers,
    sentinels,
    restart: async server => void (servers[servers.indexOf(server)] = await server.restart()),
    stop: async () => void await Promise.all([...sentinels, ...servers].map(server => server.stop())),
    async pair() {
      let primary: RedisServer | undefined
      let replica: RedisServer | undefined
      await until(servers, 'A replica', async () => {
        const port = await find()
        const infos = await Promise.all(servers.map(server => ask(server, 'info', 'replication')))
        primary = servers.find(server => server.port === port)
        replica = servers[infos.findIndex(info => info.includes(`master_port:${port}\r\nmaster_link_status:up`))]
        return Boolean(primary && replica)
      })
      return { primary: primary!, replica: replica! }
    },
  }
}

/** Three primaries, each with a replica. The URL names one node, which is the first primary of `key`'s slot. */
export async function startCluster(dir: string, key: string, { tls, timeoutMs = 2000 }: GroupOptions = {}): Promise<RedisGroup> {
  const servers: RedisServer[] = []
  for (let at = 0; at < 6; at++) {
    const [port, bus] = [await freePort(), String(await freePort())]
    const cluster = ['--cluster-enabled', 'yes', '--cluster-port', bus, '--cluster-node-timeout', String(timeoutMs), '--cluster-replica-validity-factor', '0']
    const server = await startRedis(await mkdtemp(join(dir, 'node-')), port, { tls, args: [...cluster, ...REPLICATION] })
    await server.command('cluster', 'set-config-epoch', String(at + 1))
    for (const other of servers) await other.command('cluster', 'meet', LOOPBACK, String(port), bus)
    servers.push(server)
  }

  const idOf = (server: RedisServer): Promise<string> => ask(server, 'cluster', 'myid')
  const slot = Number(await ask(servers[0]!, 'cluster', 'keyslot', key))
  const home = THIRDS.findIndex(([, last]) => slot <= last)
  for (const [at, primary] of servers.slice(0, 3).entries()) {
    const [first, last] = THIRDS[(home + at) % 3]!
    const replica = servers[at + 3]!
    const id = await idOf(primary)
    await primary.command('cluster', 'addslotsrange', String(first), String(last))
    await until(servers, 'The cluster', () => allAnswer([replica], new RegExp(id), 'cluster', 'nodes'))
    await replica.command('cluster', 'replicate', id)
  }

  const group = groupOf(servers, [], async () => {
    if (!await allAnswer(servers, /cluster_state:ok/, 'cluster', 'info')) return undefined
    const views = await Promise.all(servers.map(server => server.command('cluster', 'slots'))) as [number, number, ...[string, number][]][][]
    const ranges = views.map(view => view.find(([first, last]) => first <= slot && slot <= last))
    const ports = ranges.map(range => range?.[3] && range[2]![1])
    return new Set(ports).size === 1 ? ports[0] : undefined
  })
  await group.pair()

  return {
    ...group,
    url: servers[0]!.url,
    promote: async replica => void await replica.command('cluster', 'failover', 'takeover'),
    async reshard() {
      const { primary: from } = await group.pair()
      const roles = await Promise.all(servers.map(server => ask(server, 'role')))
      const to = servers.find((server, at) => server !== from && roles[at]!.startsWith('master'))!
      const setSlot = async (server: RedisServer, how: string, other: RedisServer): Promise<unknown> => server.command('cluster', 'setslot', String(slot), how, await idOf(other))
      await setSlot(to, 'importing', from)
      await setSlot(from, 'migrating', to)
      for (let keys: string[]; (keys = await from.command('cluster', 'getkeysinslot', String(slot), '10') as string[]).length > 0;) {
        await from.command('migrate', LOOPBACK, String(to.port), '', '0', '5000', 'replace', 'keys', ...keys)
      }
      for (const server of [to, from]) await setSlot(server, 'node', to)
    },
  }
}

/** A primary, its replica, and three Sentinels, which call it `platen`. */
export async function startSentinels(dir: string, { tls, timeoutMs = 2000 }: GroupOptions = {}): Promise<RedisGroup> {
  async function launch(lines: string[], args: string[]): Promise<RedisServer> {
    const own = await mkdtemp(join(dir, 'node-'))
    await writeFile(join(own, 'redis.conf'), lines.map(line => `${line}\n`).join(''))
    return startRedis(own, undefined, { tls, args: [join(own, 'redis.conf'), ...args] })
  }

  const first = await launch([], REPLICATION)
  const servers = [first, await launch([`replicaof ${LOOPBACK} ${first.port}`], REPLICATION)]
  await until(servers, 'The replica', () => allAnswer([servers[1]!], /master_link_status:up/, 'info', 'replication'))
  const sentinels: RedisServer[] = []
  const config = [`monitor platen ${LOOPBACK} ${first.port} 2`, `down-after-milliseconds platen ${timeoutMs}`, 'failover-timeout platen 3000']
  while (sentinels.length < 3) sentinels.push(await launch(config.map(line => `sentinel ${line}`), ['--sentinel']))

  const group = groupOf(servers, sentinels, async () => {
    const isReady = await allAnswer(sentinels, /flags,master,.*num-other-sentinels,2/, 'sentinel', 'master', 'platen')
      && await allAnswer(sentinels, /flags,slave,.*master-link-status,ok/, 'sentinel', 'replicas', 'platen')
    const named = new Set(await Promise.all(sentinels.map(each => ask(each, 'sentinel', 'get-master-addr-by-name', 'platen'))))
    return isReady && named.size === 1 ? Number([...named][0]!.split(',')[1]) : undefined
  })
  await group.pair()

  return {
    ...group,
    url: `${tls ? 'rediss' : 'redis'}+sentinel://${hostsOf(sentinels)}/platen`,
    promote: async () => void await sentinels[0]!.command('sentinel', 'failover', 'platen'),
  }
}
