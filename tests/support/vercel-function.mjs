// Runs a built function as Vercel's runtime does: its handler, inside a request context.
import { AsyncLocalStorage } from 'node:async_hooks'
import { createServer } from 'node:http'

const contexts = new AsyncLocalStorage()
globalThis[Symbol.for('@vercel/request-context')] = { get: () => contexts.getStore() }

const { default: handler } = await import(process.env.FUNCTION_ENTRY)
const pending = new Set()

async function dangerouslyDeleteByTag(tags) {
  const response = await fetch(`${process.env.STAND_IN_URL}/__purge`, { method: 'POST', body: JSON.stringify(tags) })
  if (!response.ok) throw new Error(await response.text())
}

function waitUntil(promise) {
  const settled = promise.catch(() => {}).finally(() => pending.delete(settled))
  pending.add(settled)
}

createServer(async (request, response) => {
  if (request.url !== '/__idle') return contexts.run({ waitUntil, purge: { dangerouslyDeleteByTag } }, () => handler(request, response))
  while (pending.size > 0) await Promise.all(pending)
  response.end()
}).listen(Number(process.env.PORT), process.env.HOST)
