import { createHash } from 'node:crypto'
import type { RedisSettings } from '../settings/redis'
import { stateKeyOf } from './format'
import { isRefusal, openNode } from './node'
import type { Argument, RedisNode } from './node'
import { createPrimaryFinder } from './primary'
import type { Primary } from './primary'
import { SCRIPTS } from './scripts'

export interface RedisConnectionOptions {
  settings: RedisSettings
  prefix: string
  /** Hears what is published. Without it, there is no second connection. */
  onMessage?: (message: string) => void
  onConnect: (warnings: string[]) => void
  /** Called when the connection is lost, and for each attempt that fails. */
  onProblem: (problem: Error) => void
}

type Answer = (Buffer | number)[]

/** Its calls fail at once while Redis is away. Nothing is queued or sent again. */
export interface RedisConnection {
  /** Runs the script of that name on a server that is still the primary afterwards. `args` gets the server's id. */
  exchange: (args: (serverId: string) => Argument[]) => Promise<Answer>
  run: (script: 'read' | 'write' | 'drop', key: string, args: Argument[]) => Promise<Answer>
  /** Resolves with true once all that was published before this call has been heard. */
  ping: () => Promise<boolean>
  /** The same, if commands that are seldom billed can also show that the server is still the primary. */
  probe: () => Promise<boolean>
  close: () => void
}

interface Session extends Primary {
  subscriber: RedisNode | undefined
}

export const RETRY_MS = 250

/** A server that refuses may bill each attempt, so the pause doubles up to this. */
const MAX_RETRY_MS = 30_000

const HASHES = new Map(Object.entries(SCRIPTS).map(([name, lua]) => [name, createHash('sha1').update(lua).digest('hex')]))

/** Keeps a connection to the primary, and looks for it anew whenever that breaks, falls silent or steps down. */
export function connectRedis({ settings, prefix, onMessage, onConnect, onProblem }: RedisConnectionOptions): RedisConnection {
  const stateKey = stateKeyOf(prefix)
  const finder = createPrimaryFinder(settings, prefix, Boolean(onMessage))
  let session: Session | undefined
  let problem = new Error('It has not answered yet.')
  let refusals = 0
  let retry: NodeJS.Timeout | undefined
  let isClosed = false

  const end = ({ node, subscriber }: Session): void => [node, subscriber].forEach(each => each?.close())

  async function open(): Promise<Session> {
    const opened: Session = { ...await finder.find(), subscriber: undefined }
    try {
      if (onMessage) {
        opened.subscriber = await openNode(settings, opened.node.address)
        await opened.subscriber.subscribe(stateKey, onMessage)
      }
      return opened
    }
    catch (error) {
      end(opened)
      throw error
    }
  }

  function begin(opened: Session): void {
    if (isClosed) return end(opened)
    session = opened
    for (const node of [opened.node, opened.subscriber]) void node?.closed.then(cause => lose(opened, cause))
    onConnect(opened.warnings)
  }

  const connect = (): void => void open().then(begin, fail)

  function fail(cause: Error): void {
    if (isClosed) return
    problem = cause
    retry = setTimeout(connect, isRefusal(cause) ? Math.min(MAX_RETRY_MS, RETRY_MS * 2 ** refusals++) : RETRY_MS)
    onProblem(cause)
  }

  function lose(lost: Session, cause: Error): void {
    if (session !== lost) return
    session = undefined
    end(lost)
    fail(cause)
  }

  function current(): Session {
    if (!session) throw problem
    return session
  }

  async function evaluate({ node }: Session, script: keyof typeof SCRIPTS, keys: string[], args: Argument[]): Promise<Answer> {
    const call = (command: string, source: string): Promise<unknown> => node.call(command, source, keys.length, ...keys, ...args)
    return await call('evalsha', HASHES.get(script)!).catch((error: Error) => {
      if (error.message.startsWith('NOSCRIPT')) return call('eval', SCRIPTS[script])
      throw error
    }) as Answer
  }

  const ping = async (): Promise<boolean> => await session?.subscriber?.call('ping').then(() => true, () => false) ?? false

  connect()
  return {
    ping,
    async exchange(args) {
      const used = current()
      try {
        const answer = await evaluate(used, 'exchange', [stateKey], args(used.serverId))
        await used.confirm()
        if (session !== used) throw problem
        refusals = 0
        return answer
      }
      catch (error) {
        lose(used, error as Error)
        throw error
      }
    },
    async run(script, key, args) {
      const used = current()
      return evaluate(used, script, [stateKey, `${prefix}:${key}`], args).catch((error: Error) => {
        if (/^MOVED|READONLY/.test(error.message)) lose(used, error)
        throw error
      })
    },
    async probe() {
      // A node that is cut off from its cluster, or that Sentinels have replaced, still calls itself a primary.
      if (session?.kind !== 'single' || session.warnings.length > 0) return false
      const [hasHeardAll, info] = await Promise.all([ping(), session.node.call('info', 'replication').then(String, () => '')])
      return hasHeardAll && /^role:master/m.test(info)
    },
    close() {
      isClosed = true
      clearTimeout(retry)
      finder.close()
      if (session) lose(session, problem)
    },
  }
}
