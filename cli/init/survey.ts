// Looks at a WordPress site from outside. It seldom has the plugin yet, and the secret is not known.
import { parse } from 'parse5'
import type { DefaultTreeAdapterTypes } from 'parse5'
import { z } from 'zod'
import type { WordPressAddress } from '../../server/settings/wordpress-address'
import { quote, readAnswer } from '../../server/wordpress/answer'
import { createConnection } from '../../server/wordpress/connection'
import type { Connection } from '../../server/wordpress/connection'
import { exchange, siteOf } from '../../server/wordpress/exchange'
import { PLUGIN_NAMESPACE, SITE_ROUTE } from '../../shared/rest'
import { toText } from '../../shared/text'

export interface Survey {
  name: string
  /** What NUXT_WORDPRESS_URL should be, without any password. */
  url: string
  hasPlugin: boolean
  /** Their tags, such as `de-DE`. A site with one language has none. */
  languages: string[]
  /** A REST route of a cart or a checkout, if there is one. */
  cartRoute: string | undefined
  /** What WordPress said, if it keeps its REST API from visitors. */
  refusal?: string
}

/** A shop's index takes a while, and has a few megabytes. */
const LIMITS = { timeoutMs: 30_000, maxAnswerBytes: 32 * 1024 * 1024 }
const MAX_REDIRECTS = 4
const CART_ROUTE = /\/(?:cart|checkout)s?$/

const indexSchema = z.object({
  name: z.string().catch(''),
  url: z.string().catch(''),
  home: z.string().catch(''),
  namespaces: z.array(z.string()),
  routes: z.record(z.string(), z.unknown()).catch({}),
})
const errorSchema = z.object({ code: z.string(), message: z.string() })
const siteSchema = z.object({ languages: z.array(z.object({ tag: z.string() })).default([]) })

/** People also paste the address of a page, or one that redirects. An internal address stays, as WordPress does not know it. */
function settleAddress(given: string, own: string): string {
  const [asked, named] = [new URL(given), URL.canParse(own) ? new URL(own) : undefined]
  if (!named || siteOf(named) !== siteOf(asked) || named.port !== asked.port) return given
  // Behind a proxy, WordPress may not know of its own certificate.
  return `${asked.protocol === 'https:' ? asked.protocol : named.protocol}//${named.host}${named.pathname.replace(/\/+$/, '')}`
}

function alternatesIn(node: DefaultTreeAdapterTypes.Node): string[] {
  const language = 'attrs' in node && node.tagName === 'link' && node.attrs.find(({ name }) => name === 'hreflang')?.value
  if (language) return language === 'x-default' ? [] : [language]
  return 'childNodes' in node ? node.childNodes.flatMap(alternatesIn) : []
}

/** Every language plugin names a page's translations in its head. */
async function languagesOfHomePage({ url, authorization }: WordPressAddress, home: string): Promise<string[]> {
  const first = new URL(URL.canParse(home) ? new URL(home).pathname.replace(/^\/+/, '/') : '/', url)
  const { body } = await exchange(first, {
    ...LIMITS,
    headersFor: () => ({ ...authorization && { authorization } }),
    follow: ({ to, followed }) => to && siteOf(to) === siteOf(first) && followed < MAX_REDIRECTS ? to : undefined,
  })
  const tags = [...new Set(alternatesIn(parse(body)))]
  // TranslatePress names each language twice, with its region and without.
  return tags.filter(tag => !tags.some(other => other.startsWith(`${tag}-`)))
}

async function languagesOfPlugin(connection: Connection): Promise<string[]> {
  const { json } = readAnswer(SITE_ROUTE, await connection({ route: SITE_ROUTE, query: '' }))
  return siteSchema.parse(JSON.parse(json)).languages.map(({ tag }) => tag)
}

/** Throws when no WordPress answers at the address. */
export async function surveySite(address: WordPressAddress): Promise<Survey> {
  const connection = createConnection({ address, ...LIMITS })
  const { status, json } = readAnswer('/', await connection({ route: '/', query: '' }))
  const answer: unknown = json && JSON.parse(json)

  const index = indexSchema.safeParse(answer).data
  if (!index) {
    const refusal = status === 401 || status === 403 ? errorSchema.safeParse(answer).data : undefined
    if (!refusal) throw new Error(`The answer is not WordPress's. Status ${status}, ${quote(json)}.`)
    return { name: '', url: address.url, hasPlugin: false, languages: [], cartRoute: undefined, refusal: quote(refusal.message) }
  }

  const hasPlugin = index.namespaces.includes(PLUGIN_NAMESPACE)
  // Languages need no setting, so a failure to read them stops nothing.
  const languages = await (hasPlugin ? languagesOfPlugin(connection) : languagesOfHomePage(address, index.home)).catch(() => [])
  return {
    name: toText(index.name),
    url: settleAddress(address.url, index.url),
    hasPlugin,
    languages: languages.length > 1 ? languages : [],
    cartRoute: Object.keys(index.routes).find(route => CART_ROUTE.test(route)),
  }
}
