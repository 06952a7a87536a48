import { z } from 'zod'
import { readAnswer } from '../../server/wordpress/answer'
import type { Connection } from '../../server/wordpress/connection'
import { RESOLVE_ROUTE } from '../../shared/rest'
import type { RestResolve } from '../../shared/rest'

export const samplesSchema = z.object({ pages: z.array(z.object({ path: z.string(), plugin: z.string() })), names: z.record(z.string(), z.string()) })

/** A form that posts to the site. A comment's goes to WordPress's own address in any case. */
export const POSTING_FORM = /<form\b(?![^>]*wp-comments-post)[^>]*\smethod=["']?post/i

/** Visits a page of each kind, and gives each plugin whose page takes a form or depends on the visitor, with that page. */
export async function findRelayNeeds(connection: Connection, { pages, names }: z.infer<typeof samplesSchema>): Promise<Map<string, string>> {
  const needs = new Map<string, string>()

  async function visit(path: string, plugin: string, isRedirected = false): Promise<void> {
    const call = { route: RESOLVE_ROUTE, query: `path=${encodeURIComponent(path)}`, headers: { 'x-platen-pages': 'own=', 'x-platen-forms': '1', 'x-platen-trailer': '1' } }
    const { json, isPrivate } = readAnswer(RESOLVE_ROUTE, await connection(call))
    const { wordpress, document, items, redirect } = JSON.parse(json) as Partial<RestResolve>
    // A gate may keep its form on another page.
    if (redirect && isPrivate && !isRedirected) return visit(redirect.replace(/^\w+:\/\/[^/]+/, '') || '/', plugin, true)

    const owner = wordpress?.owner ?? plugin
    const name = names[owner] ?? owner
    if (owner && !needs.has(name) && (POSTING_FORM.test(document?.body ?? items?.[0]?.content?.rendered ?? '') || (isPrivate && !wordpress))) needs.set(name, path)
  }

  // Other checks report an outage.
  for (const { path, plugin } of pages) await visit(path, plugin).catch(() => {})
  return needs
}
