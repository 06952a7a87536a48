import { createError, defineEventHandler } from 'h3'
import type { EventHandler, EventHandlerRequest, H3Event } from 'h3'
import { useNitroApp, useRuntimeConfig } from 'nitropack/runtime'
import { createClient, WpError } from '../../shared/client'
import type { WpClient } from '../../shared/client'
import { httpErrorOf } from '../../shared/http-error'
import { PROXY_BASE } from '../../shared/rest'
import { currentSources } from '../cache/sources'
import { refuse } from '../http/refuse'
import { usePlaten } from '../platen'
import { senderFor } from '../wordpress/other-host'

/**
 * The REST client for server code. Its anonymous reads go through the cache. With `.auth(…)` it goes to WordPress itself.
 *
 * @example
 * await useWpServer().auth({ username, password }).posts().create({ title: 'Hello' })
 */
export function useWpServer(): WpClient {
  const { wordpress } = usePlaten().settings
  return createClient({
    url: useRuntimeConfig().app.baseURL.replace(/\/$/, '') + PROXY_BASE,
    directUrl: wordpress.url,
    fetch(url, init) {
      if (url.startsWith('/')) return useNitroApp().localFetch(url, init)
      const sources = currentSources()
      if (sources) sources.bypassed = true
      return senderFor(wordpress)(url, init)
    },
  })
}

/**
 * A server route whose answers to GET are cached like a page, and purged with what they read.
 * Like a page, it runs for nobody in particular, unless it is marked as private.
 *
 * @example
 * export default defineWpHandler(wp => wp.posts().perPage(3))
 */
export function defineWpHandler<T>(handler: (wp: WpClient, event: H3Event) => T | PromiseLike<T>): EventHandler<EventHandlerRequest, Promise<T>> {
  async function run(event: H3Event): Promise<unknown> {
    try {
      return await handler(useWpServer(), event)
    }
    catch (error) {
      throw error instanceof WpError ? createError(httpErrorOf(error)) : error
    }
  }

  return defineEventHandler(async (event) => {
    // Within a render, that render's page takes the tags.
    const isShared = (event.method === 'GET' || event.method === 'HEAD') && !currentSources()
    return await (isShared ? usePlaten().pages.serve(event, run).catch((error: unknown) => refuse(event, error)) : run(event)) as T
  })
}
