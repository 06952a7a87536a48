import { getRequestHeader, sendRedirect, setResponseHeader, setResponseHeaders, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'
import { isPreview, pagePath } from '../../shared/page-path'
import { splitAt } from '../../shared/percent-encoding'
import { Overload } from '../base/gate'
import type { Gate } from '../base/gate'
import type { Log } from '../base/log'
import { Refusal } from '../base/refusal'
import { CACHE_MISS } from '../cache/respond'
import { currentSources } from '../cache/sources'
import { withBarLoader } from '../editors/bar'
import { answerLivePreview, isLivePreview } from '../editors/live-preview'
import { movedPreview } from '../editors/preview-path'
import { answerForm, isFormPost, isOwnForm, parseForm, readFormBody } from '../forms/answer'
import type { Forms } from '../forms/answer'
import { requireOwnOrigin } from '../forms/guard'
import { isInternal } from '../http/internal-request'
import { refuse, requireMethod } from '../http/refuse'
import { readBoundedBody } from '../http/request-body'
import { requestUrl } from '../http/request-url'
import { isAlwaysForWordPress, isForEditor, mayAct, scriptOf } from '../relay/paths'
import type { Relay } from '../relay/relay'
import { isMember } from '../relay/session'
import type { Settings } from '../settings/settings'
import { withAnswers } from '../wordpress/known-answers'
import { DETECTS_HEADER, LANGUAGE_HEADER, NEEDS_RELAY_HEADER, SESSION_HEADER } from '../wordpress/page-sides'
import type { PageSides } from '../wordpress/page-sides'
import type { ReadRest } from '../wordpress/rest-cache'
import { resolveTarget } from '../wordpress/rest-target'
import type { LastLocale } from '../words/last-locale'
import { jsonPageOf, renderJson } from './json'
import { busyPage, NO_RELAY, refusalPage, withCallWatcher } from './notices'
import { RELAYED_HEADER } from './render'
import { readFileAddress, scriptCallTarget } from './script-calls'
import type { PageServer } from './serve'
import { dependsOnVisitor, isDownload, isWordPressPage, sendWordPressPage } from './wordpress-pages'

export interface DispatchOptions {
  settings: Settings
  log: Log
  base: string
  /** The base path that all sites share. */
  rootBase: string
  sides: PageSides
  readRest: ReadRest
  lastLocale: LastLocale
  relay: Relay
  forms: Forms
  pages: PageServer
  gates: Record<'renders', Gate>
}

/** Makes the handler for every request that no route has taken. It gives each to the page cache, the relay, a form or Nuxt. */
export function createDispatch(options: DispatchOptions, renderWithNuxt: (event: H3Event) => Promise<unknown>): (event: H3Event) => Promise<unknown> {
  const { settings, log, base, rootBase, sides, readRest, lastLocale, relay, forms, pages, gates } = options
  const pathOf = (event: H3Event): string => requestUrl(event.node.req).slice(base.length) || '/'
  const mayRelay = (event: H3Event): boolean => settings.relay && !isInternal(event.node.req) && !isForEditor(pathOf(event))

  function isVisitorsRead(event: H3Event): boolean {
    if (!mayRelay(event) || jsonPageOf(event)) return false
    const path = pagePath(pathOf(event))
    return sides.isOwn(path) ? isAlwaysForWordPress(path) : isMember(getRequestHeader(event, 'cookie')) || mayAct(path)
  }

  function tell(event: H3Event, error: unknown, posted?: FormData): unknown {
    const refusal = refuse(event, error)
    if (!(error instanceof Overload) && !getRequestHeader(event, 'accept')?.includes('text/html')) return refusal
    setResponseHeaders(event, { 'content-type': 'text/html;charset=utf-8', ...error instanceof Overload && { 'cache-status': CACHE_MISS } })
    return error instanceof Overload && !posted ? busyPage(lastLocale()) : refusalPage(refusal.message, posted, lastLocale())
  }

  function lacksRelay(event: H3Event): Refusal {
    log.throttled('no_relay', `A visitor's ${event.method} to ${pathOf(event).replace(/=[^&]*/g, '=')} was refused. Set NUXT_WORDPRESS_RELAY=true to pass it on to WordPress.`)
    return new Refusal(501, 'platen_relay_off', NO_RELAY)
  }

  /** `hasPlace` says that the request is counted among the renders already. */
  function relayed(event: H3Event, body?: Buffer, hasPlace = false): Promise<unknown> {
    return relay(event, {
      path: pathOf(event),
      body,
      render(answers) {
        const work = (): Promise<unknown> => withAnswers(answers, () => renderWithNuxt(event))
        return hasPlace ? work() : gates.renders.run(work, { isUrgent: true, isAdmitted: true })
      },
    })
  }

  /** Gives a page's JSON, a WordPress page or a Vue page. The resolve comes first, as a WordPress page needs nothing of Nuxt. */
  async function render(event: H3Event): Promise<unknown> {
    if (event.path.startsWith('/__nuxt')) return renderWithNuxt(event)
    const jsonPage = event.context.wpForm ? undefined : jsonPageOf(event)
    if (jsonPage) return renderJson(event, jsonPage, readRest, settings.siteUrl ?? base).catch((error: unknown) => refuse(event, error))

    const path = pagePath(pathOf(event))
    const target = sides.isOwn(path) ? undefined : await Promise.resolve(path).then(resolveTarget).catch(() => undefined)
    if (!target) return renderWithNuxt(event)
    const answer = readRest(target)
    const resolve = (await answer.catch(() => undefined))?.response
    const withNuxt = (): Promise<unknown> => withAnswers(new Map([[target.key, answer]]), () => renderWithNuxt(event))
    if (!resolve) return withNuxt()

    const isRelayed = isDownload(resolve) || (settings.relay && !isForEditor(path) && dependsOnVisitor(resolve, getRequestHeader(event, 'cookie')))
    if (isRelayed && !import.meta.prerender && !event.context.wpForm) {
      if (!isInternal(event.node.req)) return relayed(event, undefined, true)
      // The page cache's own request. Each visitor will be passed on.
      setResponseStatus(event, 403)
      setResponseHeader(event, RELAYED_HEADER, '1')
      return ''
    }
    const { [NEEDS_RELAY_HEADER]: needsRelay, [SESSION_HEADER]: bySession } = resolve.identity.headers
    if (needsRelay) {
      setResponseStatus(event, 422)
      setResponseHeaders(event, { 'content-type': 'text/html;charset=utf-8', 'cache-control': 'no-store' })
      return refusalPage(lacksRelay(event).message, undefined, lastLocale())
    }
    if (bySession) setResponseHeader(event, SESSION_HEADER, bySession)
    if (DETECTS_HEADER in resolve.identity.headers) {
      if (!isInternal(event.node.req) && event.method !== 'POST' && await pages.sendOn(event)) return
      setResponseHeader(event, DETECTS_HEADER, '1')
    }
    event.context.wpLanguage = decodeURIComponent(resolve.identity.headers[LANGUAGE_HEADER] ?? '')
    if (!isWordPressPage(resolve)) return withNuxt()
    const page = sendWordPressPage(event, resolve)
    if (isPreview(path)) return page
    const html = withBarLoader(page, settings, base)
    return settings.relay ? html : withCallWatcher(html, lastLocale())
  }

  /** With the relay off, a form that is not Platen's can only go on to another application on WordPress's host. */
  async function sendToApplication(event: H3Event): Promise<unknown> {
    // A query may tell a plugin to do something.
    const [path, query] = splitAt(pathOf(event), '?')
    const url = await readFileAddress(readRest, path).catch(() => undefined)
    if (!url) throw lacksRelay(event)
    return sendRedirect(event, url + (query && `?${query}`), 307)
  }

  async function answerWrite(event: H3Event): Promise<unknown> {
    const path = pathOf(event)
    if (isLivePreview(event, path)) return answerLivePreview(event, { path, rootBase, readRest, render: () => pages.bypass(event, render) })
    const isRelayed = mayRelay(event)
    if (!isRelayed) requireMethod(event, isFormPost(event) ? ['POST'] : ['GET', 'HEAD'])
    if (!isRelayed) requireOwnOrigin(event, settings)
    const body = await (isRelayed ? readBoundedBody(event, settings.maxUploadBytes) : readFormBody(event, settings.maxUploadBytes))
    const posted = isFormPost(event) ? await parseForm(event, body).catch((error: unknown) => isRelayed ? undefined : Promise.reject(error)) : undefined
    if (posted && isOwnForm(posted) && !scriptOf(pathOf(event))) return answerForm(event, posted, settings, forms, () => pages.bypass(event, render, { isUrgent: true }))
    return (isRelayed ? relayed(event, body) : sendToApplication(event)).catch((error: unknown) => tell(event, error, posted))
  }

  return async (event) => {
    event.context.wpLocale = lastLocale
    // The page cache's own request, or one of Nuxt's for an error page or a server component.
    if (currentSources() || event.path.startsWith('/__nuxt')) return render(event)

    try {
      // h3 takes any path that starts like the base for one below it.
      const below = requestUrl(event.node.req).slice(base.length)
      if (base && /^(?:\?|$)/.test(below)) return await sendRedirect(event, `${base}/${below}`, 308)
      if (base && !below.startsWith('/')) throw new Refusal(404, 'platen_outside_base', `This site is under ${base}/.`)

      const preview = movedPreview(below, sides.isOwn)
      const target = preview ? base + preview : settings.relay ? undefined : await scriptCallTarget(event, readRest, settings.siteUrl)
      if (target) {
        setResponseHeader(event, 'cache-control', 'no-store')
        return await sendRedirect(event, target, 307)
      }
      if (event.method !== 'GET' && event.method !== 'HEAD') return await answerWrite(event).catch((error: unknown) => tell(event, error))
      const passOn = (): Promise<unknown> => relayed(event).catch((error: unknown) => tell(event, error))
      return await (isVisitorsRead(event) ? passOn() : pages.serve(event, render, isInternal(event.node.req) ? undefined : passOn))
    }
    catch (error) {
      return error instanceof Overload ? tell(event, error) : refuse(event, error)
    }
  }
}
