import { readAnswer } from './answer'
import { encodeBody, toUpload } from './body'
import type { FileContent, Upload } from './body'
import { readPaging, walk } from './paging'
import { renderPath } from './path'
import type { Path } from './path'
import type { Params } from './query'
import { withNeededFields, withoutStrayStickies } from './quirks'
import { commonSetters } from './setters'
import type { Target, Transport } from './transport'
import type { WpCallOptions, WpDescription, WpHead, WpRequest } from './types/request'

export interface State extends Omit<Target, 'route'> {
  transport: Transport
  path: Path
  upload?: Upload
}

// Not a #private field, which a Vue proxy could not read.
export const STATE = Symbol('state')

function targetOf(request: Chain): Target {
  const { path, params, headers, origin } = request[STATE]
  const target = { route: renderPath(path).route, params, headers, origin }
  return { ...target, params: withNeededFields(target) }
}

async function send(request: Chain, method: string, { signal }: WpCallOptions = {}, init?: RequestInit): Promise<Response> {
  return request[STATE].transport.send(targetOf(request), { ...init, method, signal })
}

async function write(request: Chain, method: string, data?: object, options?: WpCallOptions): Promise<unknown> {
  return readAnswer(await send(request, method, options, data && encodeBody(data, request[STATE].upload)), request.describe().route)
}

export function derive(request: Chain, changes: Partial<State>): Chain {
  return new (request.constructor as typeof Chain)({ ...request[STATE], ...changes })
}

/** What is behind every `WpRequest`. Each resource has a subclass with its own setters. */
export class Chain {
  declare readonly [STATE]: State

  constructor(state: State) {
    Object.defineProperty(this, STATE, { value: state, configurable: true })
  }

  param(name: string | Params, value?: unknown): Chain {
    const given = Object.entries(typeof name === 'string' ? { [name]: value } : name).filter(([, value]) => value !== undefined)
    // Copied, so that a later change to the caller's list does not reach the chain.
    const params = new Map(Object.entries(this[STATE].params))
    for (const [key, value] of given) {
      if (value === null || value === '') params.delete(key)
      else params.set(key, Array.isArray(value) ? [...value] : value)
    }
    return derive(this, { params: Object.fromEntries(params) })
  }

  setHeaders(name: string | Record<string, string>, value = ''): Chain {
    const given = Object.entries(typeof name === 'string' ? { [name]: value } : name).map(([key, text]) => [key.toLowerCase(), text])
    return derive(this, { headers: { ...this[STATE].headers, ...Object.fromEntries(given) } })
  }

  file(content: FileContent, name?: string): Chain {
    return derive(this, { upload: toUpload(content, name) })
  }

  describe(): WpDescription {
    const { path, params, origin = '' } = this[STATE]
    const { route, named } = renderPath(path)
    return { route: origin + route, params: { ...params }, named }
  }

  toString(): string {
    return this[STATE].transport.url(targetOf(this))
  }

  toJSON(): string {
    return this.toString()
  }

  raw(options?: WpCallOptions): Promise<Response> {
    return send(this, 'GET', options)
  }

  async head(options?: WpCallOptions): Promise<WpHead> {
    const response = await send(this, 'HEAD', options)
    if (!response.ok) await readAnswer(response, this.describe().route)
    const { total, totalPages } = readPaging(this as unknown as WpRequest, response.headers, 0)
    return { headers: response.headers, total, totalPages }
  }

  async get(options?: WpCallOptions): Promise<unknown> {
    const target = targetOf(this)
    const response = await send(this, 'GET', options)
    const body = await readAnswer(response, target.route)
    if (!Array.isArray(body)) return body
    const paging = readPaging(this as unknown as WpRequest, response.headers, body.length)
    return Object.defineProperty(withoutStrayStickies(target, body), 'paging', { value: paging, configurable: true })
  }

  then(...handlers: Parameters<Promise<unknown>['then']>): Promise<unknown> {
    return this.get().then(...handlers)
  }

  catch(handler: (error: unknown) => unknown): Promise<unknown> {
    return this.get().catch(handler)
  }

  async all({ signal }: WpCallOptions = {}): Promise<unknown[]> {
    const items = []
    for await (const item of walk(this as unknown as WpRequest, signal)) items.push(item)
    return items
  }

  [Symbol.asyncIterator](): AsyncIterator<unknown> {
    return walk(this as unknown as WpRequest)
  }

  create(data: object = {}, options?: WpCallOptions): Promise<unknown> {
    return write(this, 'POST', data, options)
  }

  update(data: object, options?: WpCallOptions): Promise<unknown> {
    // PHP reads a multipart body only from a POST.
    return write(this, this[STATE].upload ? 'POST' : 'PUT', data, options)
  }

  delete(params: Params = {}, options?: WpCallOptions): Promise<unknown> {
    return write(this.param(params), 'DELETE', undefined, options)
  }
}

/** A route or parameter with one of these names gets no setter. */
export function isReserved(name: string): boolean {
  return name in Chain.prototype && !Object.hasOwn(commonSetters, name)
}

Object.assign(Chain.prototype, commonSetters)
