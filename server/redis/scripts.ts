// One hash, the state, holds the purge log and when each tag was last purged. Entries are checked
// against it when they are read, so a key that Redis evicts or loses can only cause a miss.
// docs/node.md describes the fields.

/** How many purges the log keeps. An instance that is further behind empties its memory. */
const LOG_LENGTH = 500

/** Past this many fields, the state starts again. */
const MAX_FIELDS = 200_000

const STATE_SECONDS = 7 * 24 * 60 * 60

/**
 * Appends purges to the log, and returns the log from the caller's place on.
 *
 * KEYS: the state. ARGV: the caller's epoch and place, an unused epoch, the server's id, a journal
 * cursor or '', and then each purge as its message and its tags.
 * Returns the epoch, the stored cursor, the place of the first message, and the messages.
 */
const exchange = `
local state = KEYS[1]
-- A full Redis refuses to grow, unless the script has written already. A purge must get through.
redis.call('HDEL', state, 'none')
local epoch, last, server = unpack(redis.call('HMGET', state, 'epoch', 'last', 'server'))
local place = tonumber(ARGV[2])
last = tonumber(last)

-- After a restart, a failover or a restore, purges may be missing, so no entry can be trusted.
local isRestarted = ARGV[4] ~= '' and server ~= ARGV[4]
if not epoch or not last or isRestarted or (epoch == ARGV[1] and last < place) or redis.call('HLEN', state) > ${MAX_FIELDS} then
  epoch, last = ARGV[3], 0
  redis.call('UNLINK', state)
  redis.call('HSET', state, 'epoch', epoch, 'last', 0, 'server', ARGV[4])
end

for at = 6, #ARGV, 2 do
  last = redis.call('HINCRBY', state, 'last', 1)
  redis.call('HSET', state, 'log:' .. last, ARGV[at])
  redis.call('HDEL', state, 'log:' .. (last - ${LOG_LENGTH}))
  for tag in string.gmatch(ARGV[at + 1], '[^ ]+') do redis.call('HSET', state, 'tag:' .. tag, last) end
  redis.call('PUBLISH', state, epoch .. ' ' .. last .. ' ' .. ARGV[at])
end

if epoch ~= ARGV[1] then place = 0 elseif ARGV[5] ~= '' then redis.call('HSET', state, 'cursor', ARGV[5]) end
redis.call('EXPIRE', state, ${STATE_SECONDS})

local first = math.max(place, last - ${LOG_LENGTH}) + 1
local answer = { epoch, redis.call('HGET', state, 'cursor') or '', first }
for at = first, last do answer[#answer + 1] = redis.call('HGET', state, 'log:' .. at) end
return answer`

const IS_CURRENT = `
local function isCurrent(epoch, place, tags)
  if not epoch or redis.call('HGET', KEYS[1], 'epoch') ~= epoch then return false end
  for tag in string.gmatch('all ' .. tags, '[^ ]+') do
    if tonumber(redis.call('HGET', KEYS[1], 'tag:' .. tag) or 0) > tonumber(place) then return false end
  end
  return true
end`

/** KEYS: the state and an entry. ARGV: the caller's epoch and place. Returns the tags and data, unless they have been purged. */
const read = `${IS_CURRENT}
local epoch, place, tags = unpack(redis.call('HMGET', KEYS[2], 'epoch', 'place', 'tags'))
if epoch == ARGV[1] and isCurrent(epoch, place, tags) and tonumber(redis.call('HGET', KEYS[1], 'last')) >= tonumber(ARGV[2]) then
  return { tags, redis.call('HGET', KEYS[2], 'data') }
end
return {}`

/** KEYS: the state and an entry. ARGV: the epoch and place at which its fill began, its tags, its data, and its life in milliseconds. */
const write = `${IS_CURRENT}
if isCurrent(ARGV[1], ARGV[2], ARGV[3]) then
  redis.call('HSET', KEYS[2], 'epoch', ARGV[1], 'place', ARGV[2], 'tags', ARGV[3], 'data', ARGV[4])
  redis.call('PEXPIRE', KEYS[2], ARGV[5])
end
return {}`

/** KEYS: the state and an entry. */
const drop = `return { redis.call('UNLINK', KEYS[2]) }`

export const SCRIPTS = { exchange, read, write, drop }
