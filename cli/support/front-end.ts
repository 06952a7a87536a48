import { freePort, LOOPBACK } from './ports'
import { start, waitForServer } from './processes'
import type { Process } from './processes'

export interface FrontEnd extends Process {
  url: string
}

/** Spawns a built front end with these settings and none from the caller's environment. */
export function spawnFrontEnd(entry: string, settings: Record<string, string>, port: number): Process {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(?:NUXT|NITRO)_/.test(name))
  const env = { ...Object.fromEntries(inherited), NODE_ENV: 'production', HOST: LOOPBACK, PORT: String(port), ...settings }
  return start(process.execPath, [entry], { env })
}

export async function startFrontEnd(entry: string, settings: Record<string, string>, port?: number): Promise<FrontEnd> {
  port ??= await freePort()
  const url = `http://${LOOPBACK}:${port}${settings.NUXT_APP_BASE_URL?.replace(/\/$/, '') ?? ''}`
  const child = spawnFrontEnd(entry, settings, port)
  await waitForServer(child, `${url}/api/health`, 'The front end')
  return { ...child, url }
}
