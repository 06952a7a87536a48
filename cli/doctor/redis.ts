import { sitePrefix } from '../../server/redis/format'
import { isRefusal } from '../../server/redis/node'
import { createPrimaryFinder } from '../../server/redis/primary'
import { addressText } from '../../server/settings/redis'
import type { RedisSettings } from '../../server/settings/redis'
import type { Finding } from './finding'

const KINDS = { single: 'Redis', cluster: 'Redis Cluster', sentinel: 'The Sentinels\' primary' }

/** Connects as an instance does, but writes and publishes nothing. */
export async function examineRedis(settings: RedisSettings, wordpressUrl: string): Promise<Finding[]> {
  const finder = createPrimaryFinder(settings, sitePrefix(wordpressUrl), true)
  try {
    const { node, kind, warnings } = await finder.find()
    const role = await node.call('info', 'replication').then(String, () => '')
    node.close()
    const subject = `${KINDS[kind]} answers at ${addressText(node.address)}`
    if (/^role:slave/m.test(role)) return [{ level: 'problem', subject, detail: 'It is a replica. NUXT_REDIS_URL must lead to the primary.' }]
    return [{ level: 'ok', subject }, ...warnings.map((detail): Finding => ({ level: 'warning', subject: 'Redis works, with a limit', detail }))]
  }
  catch (error) {
    const { message } = error as Error
    if (isRefusal(error as Error)) return [{ level: 'problem', subject: 'Redis accepts these settings', detail: message }]
    // It is often on a private network. The front end's health tells whether that reaches it.
    return [{ level: 'warning', subject: 'Redis cannot be reached from here', detail: message }]
  }
  finally {
    finder.close()
  }
}
