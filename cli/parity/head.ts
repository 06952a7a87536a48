import { parse } from 'parse5'
import type { DefaultTreeAdapterTypes } from 'parse5'

/** What a page tells search engines, and which files of plugins it loads. */
export interface PageHead {
  robots: string
  canonical?: string
  description?: string
  hreflang: string
  /** As `plugin/path`, below the folder of plugins. */
  files: string[]
}

type Attributes = Record<string, string | undefined>

/** Platen draws these plugins' forms itself. */
const DRAWN = /^(?:contact-form-7|gravityforms)\//

/** The plugin's mark on a list in which the theme shows whole posts. Platen's has excerpts, which need none of their files. */
const WHOLE_POST = '<!-- platen:whole-post -->'

function* elements(node: DefaultTreeAdapterTypes.ParentNode): Generator<[tag: string, attributes: Attributes]> {
  for (const child of node.childNodes) {
    if (!('tagName' in child)) continue
    yield [child.tagName, Object.fromEntries(child.attrs.map(({ name, value }) => [name, value]))]
    yield* elements(child)
  }
}

/** `local` turns a URL into its path. */
export function readHead(html: string, local: (url: string) => string): PageHead {
  const all = [...elements(parse(html))]
  const named = (tag: string, key: string, value: string): Attributes[] => all
    .filter(([name, attributes]) => name === tag && attributes[key]?.toLowerCase() === value)
    .map(([, attributes]) => attributes)
  const directives = named('meta', 'name', 'robots').flatMap(({ content = '' }) => content.toLowerCase().split(',')).map(directive => directive.trim())
  const urls = [...all.map(([tag, { src }]) => tag === 'script' ? src : undefined), ...named('link', 'rel', 'stylesheet').map(({ href }) => href)]
  return {
    robots: [...new Set(directives)].filter(Boolean).sort().join(', '),
    canonical: named('link', 'rel', 'canonical').map(({ href = '' }) => local(href))[0],
    description: named('meta', 'name', 'description')[0]?.content,
    hreflang: named('link', 'rel', 'alternate').flatMap(({ hreflang, href = '' }) => hreflang ? `${hreflang} ${local(href)}` : []).sort().join(', '),
    files: (html.includes(WHOLE_POST) ? [] : urls).flatMap(url => /\/(?:mu-)?plugins\/([^?#]+)/.exec(url ?? '')?.[1] ?? []).filter(file => !DRAWN.test(file)),
  }
}

/** What differs, as each side has it. Platen gives a canonical link and a description to pages that have none in the theme. */
export function compareHeads(theme: PageHead, platen: PageHead): [theme: string, platen: string] | undefined {
  const keys = (['robots', 'canonical', 'description', 'hreflang'] as const).filter(key => theme[key] !== undefined && theme[key] !== platen[key])
  const lacking = [...new Set(theme.files)].filter(file => !platen.files.includes(file))
  if (keys.length + lacking.length === 0) return undefined
  const describe = (head: PageHead, verb: string): string => [...keys.map(key => `${key} “${head[key] ?? ''}”`), ...lacking.map(file => `${verb} ${file}`)].join('; ')
  return [describe(theme, 'loads'), describe(platen, 'lacks')]
}
