// A preview with the block editor's unsaved edits. They come with the request, and nothing keeps them.
import { getResponseHeader, removeResponseHeader, setResponseHeader, setResponseHeaders } from 'h3'
import type { H3Event } from 'h3'
import { z } from 'zod'
import { pagePath } from '../../shared/page-path'
import { splitAt } from '../../shared/percent-encoding'
import { Refusal } from '../base/refusal'
import { readBoundedBody } from '../http/request-body'
import { withAnswers } from '../wordpress/known-answers'
import { PAGE_HEADER } from '../wordpress/page-sides'
import type { ReadRest } from '../wordpress/rest-cache'
import { resolveTarget } from '../wordpress/rest-target'
import { withScript } from './document'

export interface LivePreview {
  /** Below the base, as it was sent. */
  path: string
  /** Where the files of `public/` are. */
  rootBase: string
  readRest: ReadRest
  /** Makes the page at that path, past the page cache. */
  render: () => Promise<unknown>
}

const MAX_EDITS_BYTES = 8 * 1024 * 1024

const PRIVATE = { 'cache-control': 'private, no-store', 'x-robots-tag': 'noindex, nofollow' }

/** The plugin names an editor only for edits that it has signed. The origin goes into a header and an attribute. */
const originSchema = z.tuple([z.enum(['http', 'https']), z.string().regex(/^[\w.:[\]-]+$/)]).transform(parts => parts.join('://'))
const answerSchema = z.object({ preview: z.object({ editor: originSchema }) })

/** A WordPress page has every plugin's scripts, and those that record visits would take unsaved text to other hosts, or into WordPress's statistics. */
const ownHostsOnly = (editor: string): string =>
  `script-src 'self' ${editor} 'unsafe-inline' 'unsafe-eval' blob:; connect-src 'none'`

export function isLivePreview(event: H3Event, path: string): boolean {
  return event.method === 'POST' && new URLSearchParams(splitAt(path, '?')[1]).get('platen_preview') === 'live'
}

/** Lets wp-admin frame the page, and nobody else. The rest of a site's own policy stays. */
function allowFraming(event: H3Event, editor: string, isWordPressPage: boolean): void {
  const own = [getResponseHeader(event, 'content-security-policy') ?? []].flat().join().split(',')
  const kept = own.map(policy => policy.split(';').filter(rule => !/^\s*(?:frame-ancestors\b|$)/i.test(rule)).join(';').trim())
  const policies = [...kept, isWordPressPage && ownHostsOnly(editor), `frame-ancestors ${editor}`]
  setResponseHeader(event, 'content-security-policy', policies.filter(Boolean).join(', '))
  removeResponseHeader(event, 'x-frame-options')
}

/** Has WordPress resolve the preview with its edits, and then renders that answer. */
export async function answerLivePreview(event: H3Event, { path, rootBase, readRest, render }: LivePreview): Promise<unknown> {
  setResponseHeaders(event, PRIVATE)
  const edits = new URLSearchParams((await readBoundedBody(event, MAX_EDITS_BYTES)).toString()).get('edits')
  if (!edits) throw new Refusal(400, 'platen_bad_body', 'A live preview needs the form field "edits", from the block editor.')

  const target = resolveTarget(pagePath(path))
  const answer = await readRest({ ...target, isPersonal: true, headers: { 'x-platen-edits': '1' }, body: JSON.stringify({ edits }) })
  const { headers, body } = answer.response.identity
  const editor = answerSchema.safeParse(JSON.parse(body.toString())).data?.preview.editor
  if (!editor) throw new Refusal(403, 'platen_bad_preview', 'WordPress did not accept this preview. Open it from the editor again.')

  // With a visitor's key to protected posts, the app would resolve the path again, without the edits.
  delete event.node.req.headers.cookie
  const html = await withAnswers(new Map([[target.key, Promise.resolve(answer)]]), render)
  if (typeof html !== 'string' || event.node.res.headersSent) return html

  setResponseHeaders(event, PRIVATE)
  allowFraming(event, editor, PAGE_HEADER in headers)
  return withScript(html, `<script src="${rootBase}/_platen/live-preview.js" data-editor="${editor}"></script>`)
}
