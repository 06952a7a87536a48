import { Refusal } from '../base/refusal'

/** A worker as the primary sees it, or `process` in a worker. Its messages arrive in the order in which they were sent. */
export interface Port {
  send: (message: object, done: (error: Error | null) => void) => unknown
  on: ((event: 'message', listener: (message: Message) => void) => unknown) & ((event: 'disconnect', listener: () => void) => unknown)
}

type Calls<T> = { [Name in keyof T]: (...args: never[]) => unknown }

/** Calls a function of the other process. It throws when that has gone. */
export type Call<T extends Calls<T>> = <Name extends keyof T & string>(name: Name, ...args: Parameters<T[Name]>) => Promise<Awaited<ReturnType<T[Name]>>>

type Failure = Pick<Error, 'message'> & Partial<Pick<Refusal, 'status' | 'code' | 'headers'>>

/** A site's own code may send messages too, which lack `platen`. */
type Message = { platen: 'call', id: number, name: string, args: never[] } | { platen: 'answer', id: number, value?: unknown, failure?: Failure }

const errorOf = ({ status, code = '', message, headers }: Failure): Error => status ? new Refusal(status, code, message, headers) : new Error(message)

/** Lets two processes call each other. A call's function starts in the tick in which its message arrives. */
export function openChannel<Own extends Calls<Own>, Other extends Calls<Other>>(port: Port, own: Own): Call<Other> {
  const waiting = new Map<number, { resolve: (value: never) => void, reject: (error: Error) => void }>()
  let lastId = 0

  function settle(id: number, value: unknown, failure?: Failure): void {
    if (failure) waiting.get(id)?.reject(errorOf(failure))
    else waiting.get(id)?.resolve(value as never)
    waiting.delete(id)
  }

  async function answer(id: number, name: keyof Own, args: never[]): Promise<void> {
    try {
      port.send({ platen: 'answer', id, value: await own[name](...args) }, () => {})
    }
    catch (error) {
      const { message, status, code, headers } = error as Refusal
      port.send({ platen: 'answer', id, failure: { message, status, code, headers } }, () => {})
    }
  }

  port.on('message', (message) => {
    if (message?.platen === 'call') void answer(message.id, message.name as keyof Own, message.args)
    else if (message?.platen === 'answer') settle(message.id, message.value, message.failure)
  })
  port.on('disconnect', () => waiting.forEach((_, id) => settle(id, undefined, { message: 'The other process has gone.' })))

  return (name, ...args) => new Promise((resolve, reject) => {
    const id = ++lastId
    waiting.set(id, { resolve, reject })
    port.send({ platen: 'call', id, name, args }, error => error && settle(id, undefined, error))
  })
}
