import { MAX_PER_PAGE, POSTS } from './core-api'
import type { CoreApi } from './core-api'
import type { Visit } from './visit'

/** The settings that core's REST API keeps from anonymous readers, and any theme gives away. */
export interface ThemeFacts {
  /** Whether WordPress still answers visitors itself. */
  answers: boolean
  language: string
  direction: 'ltr' | 'rtl'
  perPage: number
}

/** Puts the facts into the REST cache. With no slash, it is no route that the proxy could be asked for. */
export const THEME_ROUTE = 'theme'

const DEFAULTS: ThemeFacts = { answers: false, language: 'en-US', direction: 'ltr', perPage: 10 }

/** A search has no sticky posts and no canonical redirect, and its oldest posts are in no "Latest posts" beside it. */
const OLDEST_POSTS = '/index.php?s=&post_type=post&orderby=date&order=asc'

/** Returns a function that reads the facts off one page of the theme. While that fails, the last ones hold. */
export function createThemeReader(api: CoreApi, visit: Visit): () => Promise<ThemeFacts> {
  let facts = DEFAULTS

  return async () => {
    const [page, oldest] = await Promise.all([
      visit(OLDEST_POSTS).catch(() => undefined),
      api.list<{ id: number }>(POSTS, { order: 'asc', per_page: MAX_PER_PAGE, _fields: 'id' }),
    ])
    const root = page?.status === 200 && /<html\b[^>]*>/i.exec(page.body)?.[0]
    if (!root) return facts

    // post_class() is all the markup that themes have in common.
    const shown = new Set([...page.body.matchAll(/["'\s]post-(\d+)(?=["'\s])/g)].map(match => Number(match[1])))
    const count = oldest.items.findIndex(({ id }) => !shown.has(id))
    return facts = {
      answers: true,
      language: /\slang=["']([a-z]{2,3}(?:-[a-z]{2})?)\b/i.exec(root)?.[1] ?? DEFAULTS.language,
      direction: /\sdir=["']rtl/i.test(root) ? 'rtl' : 'ltr',
      perPage: count < 0 ? Math.max(oldest.items.length, DEFAULTS.perPage) : count || DEFAULTS.perPage,
    }
  }
}
