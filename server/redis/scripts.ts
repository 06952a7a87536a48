// One hash, the state, holds the purge log and when each tag was last purged. Entries are checked
// against it when they are read, so a key that Redis evicts or loses can only cause a miss.
// docs/redis.md describes the fields. Some hosts bill each command in a script, so one call takes many fields.

/** How many purges the log keeps. An instance that is further behind empties its memory. */
const LOG_LENGTH = 500

/** Past this many fields, the state starts again. */
const MAX_FIELDS = 200_000

const STATE_SECONDS = 7 * 24 * 60 * 60

/** Lua can unpack only a few thousand values at once. The number is even, for fields with their values. */
const CALL_WITH_ALL = `
local function callWithAll(command, values)
  local answers = {}
  for first = 1, #values, 1000 do
    local answer = redis.call(command, KEYS[1], unpack(values, first, math.min(first + 999, #values)))
    if type(answer) == 'table' then for at = 1, #answer do answers[first + at - 1] = answer[at] end end
  end
  return answers
end`

/**
 * Appends purges to the log, and returns the log from the caller's place on.
 *
 * KEYS: the state. ARGV: the caller's epoch and place, how the message at that place starts, an unused epoch,
 * the server's id, a journal cursor or '', and then each purge as its message and its tags.
 * Returns the epoch, the stored cursor, the place of the first message, and the messages.
 */
const exchange = `${CALL_WITH_ALL}
local state = KEYS[1]
local ownEpoch, place, mark, newEpoch, ownServer, ownCursor = ARGV[1], tonumber(ARGV[2]), ARGV[3], ARGV[4], ARGV[5], ARGV[6]
-- This write comes first. A replica refuses it, and a full Redis lets a script grow only once it has written.
redis.call('EXPIRE', state, ${STATE_SECONDS})
local epoch, last, server, cursor, heard = unpack(redis.call('HMGET', state, 'epoch', 'last', 'server', 'cursor', 'log:' .. place))
last = tonumber(last)

-- After a restart, a failover or a restore, purges may be missing, so no entry can be trusted.
local isRestarted = ownServer ~= '' and server ~= ownServer
-- The log lacks a purge that the caller has heard, though others may have filled its place since.
local isForked = epoch == ownEpoch and last and (last < place or (heard and string.sub(heard, 1, #mark) ~= mark))
if not epoch or not last or isRestarted or isForked or (#ARGV > 6 and redis.call('HLEN', state) > ${MAX_FIELDS}) then
  epoch, last, cursor = newEpoch, 0, false
  redis.call('UNLINK', state)
  redis.call('HSET', state, 'epoch', epoch, 'last', 0, 'server', ownServer)
  redis.call('EXPIRE', state, ${STATE_SECONDS})
end

for at = 7, #ARGV, 2 do
  last = last + 1
  local fields = { 'last', last, 'log:' .. last, ARGV[at] }
  for tag in string.gmatch(ARGV[at + 1], '[^ ]+') do
    fields[#fields + 1] = 'tag:' .. tag
    fields[#fields + 1] = last
  end
  callWithAll('HSET', fields)
  if last > ${LOG_LENGTH} then redis.call('HDEL', state, 'log:' .. (last - ${LOG_LENGTH})) end
  redis.call('PUBLISH', state, epoch .. ' ' .. last .. ' ' .. ARGV[at])
end

if epoch ~= ownEpoch then
  place = 0
elseif ownCursor ~= '' then
  cursor = ownCursor
  redis.call('HSET', state, 'cursor', cursor)
end

local first = math.max(place, last - ${LOG_LENGTH}) + 1
local unheard = {}
for at = first, last do unheard[#unheard + 1] = 'log:' .. at end
return { epoch, cursor or '', first, unpack(callWithAll('HMGET', unheard)) }`

/** Whether the log has the epoch, reaches to `least`, and has purged none of the tags after `place`. */
const IS_CURRENT = `${CALL_WITH_ALL}
local function isCurrent(epoch, place, tags, least)
  local fields = { 'epoch', 'last' }
  for tag in string.gmatch('all ' .. tags, '[^ ]+') do fields[#fields + 1] = 'tag:' .. tag end
  local values = callWithAll('HMGET', fields)
  if values[1] ~= epoch or tonumber(values[2]) < tonumber(least) then return false end
  for at = 3, #fields do
    if tonumber(values[at] or 0) > tonumber(place) then return false end
  end
  return true
end`

/** KEYS: the state and an entry. ARGV: the caller's epoch and place. Returns the tags and data, unless they have been purged. */
const read = `${IS_CURRENT}
local epoch, place, tags = unpack(redis.call('HMGET', KEYS[2], 'epoch', 'place', 'tags'))
if epoch == ARGV[1] and isCurrent(epoch, place, tags, ARGV[2]) then
  return { tags, redis.call('HGET', KEYS[2], 'data') }
end
return {}`

/** KEYS: the state and an entry. ARGV: the epoch and place at which its fill began, its tags, its data, and its life in milliseconds. */
const write = `${IS_CURRENT}
if isCurrent(ARGV[1], ARGV[2], ARGV[3], ARGV[2]) then
  redis.call('HSET', KEYS[2], 'epoch', ARGV[1], 'place', ARGV[2], 'tags', ARGV[3], 'data', ARGV[4])
  redis.call('PEXPIRE', KEYS[2], ARGV[5])
end
return {}`

/** KEYS: the state and an entry. */
const drop = `return { redis.call('UNLINK', KEYS[2]) }`

export const SCRIPTS = { exchange, read, write, drop }
