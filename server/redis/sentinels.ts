import { addressText } from '../settings/redis'
import type { RedisAddress, RedisSettings } from '../settings/redis'
import { isRefusal, openNode, RedisRefusal } from './node'
import type { RedisNode } from './node'

export interface Sentinels {
  /** The server that most of the Sentinels name now. Throws when there is none. */
  primary: () => Promise<RedisAddress>
  close: () => void
}

/**
 * A primary that has been replaced goes on taking writes, for seconds or for as long as it is cut off, and a Sentinel
 * that is cut off with it goes on naming it. ioredis believes the first Sentinel that answers. This asks for a majority.
 */
export function createSentinels(settings: RedisSettings, name: string): Sentinels {
  const { addresses, sentinelLogin: { username, password } } = settings
  const nodes = new Map<RedisAddress, Promise<RedisNode>>()

  function reach(address: RedisAddress): Promise<RedisNode> {
    const known = nodes.get(address)
    if (known) return known
    const node = openNode({ ...settings, username, password, db: 0 }, address)
    nodes.set(address, node)
    void node.then(({ closed }) => closed, () => {}).then(() => nodes.delete(address))
    return node
  }

  async function ask(address: RedisAddress): Promise<RedisAddress> {
    const sentinel = `The Sentinel at ${addressText(address)}`
    const answer = await (await reach(address)).call('sentinel', 'get-master-addr-by-name', name).catch((error: Error) => {
      if (!isRefusal(error) || error instanceof RedisRefusal) throw error
      const advice = /^(?:NOAUTH|WRONGPASS|NOPERM)/.test(error.message) ? ' See NUXT_REDIS_SENTINEL_PASSWORD.' : ''
      throw new RedisRefusal(`${sentinel} answered "${error.message}".${advice}`)
    })
    if (!Array.isArray(answer)) throw new RedisRefusal(`${sentinel} knows no primary by the name "${name}".`)
    return { host: String(answer[0]), port: Number(String(answer[1])) }
  }

  async function primary(): Promise<RedisAddress> {
    const named: string[] = []
    const problems: Error[] = []
    try {
      return await Promise.any(addresses.map(async (sentinel) => {
        const address = await ask(sentinel).catch((error: Error) => {
          problems.push(error)
          throw error
        })
        named.push(addressText(address))
        if (named.filter(each => each === named.at(-1)).length > addresses.length / 2) return address
        throw new Error('Too few so far.')
      }))
    }
    catch {
      const details = [...named.map(each => `One names ${each}.`), ...problems.map(({ message }) => message)]
      const Kind = problems.filter(isRefusal).length >= addresses.length / 2 ? RedisRefusal : Error
      throw new Kind(`No majority of the Sentinels names a primary. ${details.join(' ')}`)
    }
  }

  return { primary, close: () => nodes.forEach(node => node.then(({ close }) => close(), () => {})) }
}
