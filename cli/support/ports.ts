import { createServer } from 'node:net'
import type { AddressInfo } from 'node:net'

export const LOOPBACK = '127.0.0.1'

function tryPort(port: number): Promise<number | undefined> {
  return new Promise((resolve) => {
    const server = createServer().on('error', () => resolve(undefined))
    server.listen(port, LOOPBACK, () => {
      const bound = (server.address() as AddressInfo).port
      server.close(() => resolve(bound))
    })
  })
}

/** A free loopback port: `preferred` or the next one above it, or any when none is preferred. */
export async function freePort(preferred = 0): Promise<number> {
  for (let port = preferred; port < preferred + 50; port++) {
    const free = await tryPort(port)
    if (free) return free
  }
  throw new Error(`No port is free from ${preferred} to ${preferred + 49}. Choose another with --port.`)
}

export function parsePort(text: string, name: string): number {
  const port = Number(text)
  if (!Number.isInteger(port) || port < 1 || port > 65_535) throw new Error(`${name} must be a number from 1 to 65535, not "${text}".`)
  return port
}
