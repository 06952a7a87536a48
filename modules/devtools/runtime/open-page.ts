import { DEV_ROUTE, SCRIPT_ID } from './contract'
import type { PageReport } from './contract'

export interface OpenPage {
  /** When the server was asked for it, by the server's clock. */
  since: number
  /** Its path below the site's base. It changes as the visitor navigates. */
  path: () => string
  report: () => Promise<PageReport>
  /** Tells the time of the latest purge, now and after each one. */
  listen: (onPurge: (at: number) => void) => void
}

/** The page in a window, as the dev server knows it. */
export function openPage({ document, location }: Window): OpenPage {
  const { base = '', since } = document.getElementById(SCRIPT_ID)?.dataset ?? {}
  const path = (): string => (location.pathname.slice(base.length) || '/') + location.search

  async function report(): Promise<PageReport> {
    const response = await fetch(`${base}${DEV_ROUTE}/page?path=${encodeURIComponent(path())}`)
    if (!response.ok) throw new Error(`The dev server answered ${response.status}.`)
    return response.json()
  }

  // A browser has six connections for a host, so a tab that is out of view gives its own back.
  function listen(onPurge: (at: number) => void): void {
    let stream: EventSource | undefined
    const connect = (): void => {
      stream?.close()
      stream = document.hidden ? undefined : new EventSource(`${base}${DEV_ROUTE}/purges`)
      stream?.addEventListener('message', ({ data }) => onPurge(Number(data)))
    }
    // An EventSource gives up when it meets the page that Nuxt shows while it restarts.
    setInterval(() => stream?.readyState === EventSource.CLOSED && connect(), 1000)
    document.addEventListener('visibilitychange', connect)
    connect()
  }

  return { since: Number(since), path, report, listen }
}
