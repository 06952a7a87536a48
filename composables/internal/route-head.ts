import type { Ref } from 'vue'
import type { WpRoute } from '../../shared/content'
import type { RestSeo } from '../../shared/rest'
import { toText } from '../../shared/text'
import { useWpSiteStore } from '../../stores/site'
import { asPlainText } from './head-text'
import { useSiteUrl } from './site-url'

function shorten(text: string): string {
  return text.length > 200 ? `${text.slice(0, 200).replace(/\s+\S*$|\p{Surrogate}$/u, '')}…` : text
}

/** On the server, Unhead escapes only the quotes in an attribute, so a title's `&copy;` would turn into ©. */
function asAttributes<T extends object>(tag: T): T {
  const escape = (name: string, text: string): string => import.meta.server && name !== 'href' ? text.replaceAll('&', '&amp;').replaceAll('<', '&lt;') : text
  return Object.fromEntries(Object.entries(tag).map(([name, text]) => [name, name === 'key' ? text : escape(name, asPlainText(String(text)))])) as T
}

const asScript = (data: unknown): { type: string, innerHTML: string } => ({ type: 'application/ld+json', innerHTML: JSON.stringify(data).replaceAll('<', '\\u003c') })

/** Puts a route's title, description, canonical URL, feeds, Open Graph and JSON-LD into the head. `addPrinted` joins them with plugins' tags. */
export function useRouteHead(route: Readonly<Ref<WpRoute | undefined>>, addPrinted = (own: RestSeo): RestSeo => own): void {
  const store = useWpSiteStore()
  const siteUrl = useSiteUrl()
  const absolute = (link: string): string => link.startsWith('/') ? siteUrl + link : link

  useHead(() => {
    const { site } = store
    if (!route.value?.head || !site) return { title: route.value?.title ? asPlainText(route.value.title) : undefined }

    const { title, head, heading, isSingular, posts, ancestors } = route.value
    const feeds = head.feeds.map(feed => ({ key: feed.link, rel: 'alternate', type: 'application/rss+xml', title: feed.title, href: absolute(feed.link) }))
    const post = isSingular ? posts[0] : undefined
    const isArticle = post !== undefined && post.type !== 'page'
    const url = absolute(head.canonical)
    const description = shorten(post?.excerpt || toText(heading?.descriptionHtml ?? '') || site.description)
    const image = post?.featuredImage
    const name = (!route.value.templates.includes('front-page') && (post?.title || heading?.title)) || site.name

    const subject = post
      ? {
          '@type': isArticle ? 'BlogPosting' : 'WebPage',
          'headline': name,
          'datePublished': post.date,
          'dateModified': post.modified,
          'image': image?.src,
          'author': post.author && { '@type': 'Person', 'name': post.author.name, 'url': absolute(post.author.link) },
        }
      : { '@type': heading ? 'CollectionPage' : 'WebSite', name }
    const trail = [...ancestors, { title: name, link: head.canonical }]
      .map((step, at) => ({ '@type': 'ListItem', 'position': at + 1, 'name': step.title, 'item': absolute(step.link) }))
    const graph = [{ ...subject, url, description, inLanguage: site.language }, ...ancestors.length > 0 ? [{ '@type': 'BreadcrumbList', 'itemListElement': trail }] : []]

    const properties = {
      'og:type': isArticle ? 'article' : 'website',
      'og:title': name,
      'og:description': description,
      'og:url': /^http/.test(siteUrl) ? url : '',
      'og:site_name': site.name,
      'og:locale': site.language.replace('-', '_'),
      'og:image': image?.src,
      'og:image:alt': image?.alt,
      'article:published_time': isArticle ? post.date : '',
      'article:modified_time': isArticle ? post.modified : '',
    }
    const names = { description, 'robots': head.robots, 'twitter:card': image ? 'summary_large_image' : 'summary' }
    const { meta, links, schema } = addPrinted({
      meta: [
        ...Object.entries(names).map(([key, content]) => ({ name: key, content })),
        ...Object.entries(properties).map(([property, content = '']) => ({ property, content })),
      ].filter(({ content }) => content),
      links: [...url ? [{ rel: 'canonical', href: url }] : [], ...feeds],
      schema: [{ '@context': 'https://schema.org', '@graph': graph }],
    })
    return { title: asPlainText(title), meta: meta.map(asAttributes), link: links.map(asAttributes), script: schema.map(asScript) }
  })
}
