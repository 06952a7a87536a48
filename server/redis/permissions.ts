import { stateKeyOf } from './format'
import { RedisRefusal } from './node'
import type { RedisNode } from './node'

/** Each command that the scripts need, as a call that Redis can judge. */
const CALLS = {
  evalsha: `'0', '1', KEYS[1]`,
  hget: `KEYS[1], 'a'`,
  hmget: `KEYS[1], 'a'`,
  hset: `KEYS[1], 'a', 'a'`,
  hdel: `KEYS[1], 'a'`,
  hlen: `KEYS[1]`,
  expire: `KEYS[1], '1'`,
  pexpire: `KEYS[1], '1'`,
  unlink: `KEYS[1]`,
  publish: `KEYS[1], 'a'`,
  subscribe: `KEYS[1]`,
}

/** Returns the commands that the ACL refuses, and runs none of them. Before version 7, Redis cannot tell. */
const SCRIPT = `
local refused = {}
local function check(...)
  local canTell, isAllowed = pcall(function(...) return redis.acl_check_cmd(...) end, ...)
  if canTell and not isAllowed then refused[#refused + 1] = (...) end
end
${Object.entries(CALLS).map(([command, args]) => `check('${command}', ${args})`).join('\n')}
return refused`

const lacks = (rules: string): RedisRefusal => new RedisRefusal(`The ACL of its user lacks ${rules}. docs/redis.md has the least that works.`)

/** Throws a refusal that names what the user may not do. It writes nothing. In a cluster, it may be redirected. */
export async function requirePermissions(node: RedisNode, prefix: string, listens: boolean): Promise<void> {
  const keys = [stateKeyOf(prefix), `${prefix}:rest:`, `${prefix}:page:`]
  const answer = await node.call('eval', SCRIPT, keys.length, ...keys).catch((error: Error) => {
    if (!error.message.startsWith('NOPERM')) throw error
    throw lacks(error.message.includes('to run') ? '+eval' : 'the keys ~platen:*')
  })

  const refused = (answer as Buffer[]).map(String)
  const lacksChannels = refused.includes('publish') && refused.includes('subscribe')
  const commands = refused.filter(name => name === 'subscribe' ? listens && !lacksChannels : name !== 'publish' || !lacksChannels)
  const rules = [...commands.map(name => `+${name}`), ...lacksChannels ? ['the channels &platen:* (or +publish and +subscribe)'] : []]
  if (rules.length > 0) throw lacks(rules.join(', '))
}
