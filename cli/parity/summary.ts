import type { Difference, ServedPage } from './compare'

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`

/** What an owner has to know before going live, as lines. */
export function summarize(pages: ServedPage[], differences: Difference[]): string[] {
  const owners = [...new Set(pages.flatMap(({ owner }) => owner ?? []))].map(owner => ({ owner, own: pages.filter(page => page.owner === owner) }))
  const leaks = differences.filter(({ platen }) => platen.leak)
  const others = differences.length - leaks.length
  const blocks = [...new Set(pages.flatMap(({ templateBlocks = [] }) => templateBlocks))].sort()
  const obstacles = [
    leaks.length > 0 && `${count(leaks.length, 'URL')} show text that the theme hides, such as ${leaks[0]!.path}. Name them in NUXT_WORDPRESS_PAGES.`,
    others > 0 && `${count(others, 'URL')} differ in other ways, as listed above. NUXT_WORDPRESS_PAGES gives any of them WordPress's own page.`,
    ...owners.map(({ owner, own }) => {
      const form = own.find(page => page.lacksRelay)
      return form && `${owner} has a form at ${form.path}, which goes nowhere. Set NUXT_WORDPRESS_RELAY=true.`
    }),
  ].filter(Boolean)

  return [
    `${count(pages.filter(({ owner }) => !owner).length, 'Vue page')}, ${count(pages.filter(({ owner }) => owner).length, 'WordPress page')}`,
    ...owners.map(({ owner, own }) => `  ${own.length} ${owner === 'site' ? 'that the site names' : `because of ${owner}`}, such as ${own[0]!.path}`),
    ...blocks.length > 0 ? [`Vue pages lack these blocks of the theme's templates: ${blocks.join(', ')}. If visitors need one, such as a cart, put its page into the menu.`] : [],
    obstacles.length > 0 ? 'In the way of going live:' : 'Nothing that was compared stands in the way of going live.',
    ...obstacles.map(obstacle => `  ${obstacle}`),
  ]
}
