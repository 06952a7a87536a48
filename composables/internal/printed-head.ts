import type { Ref } from 'vue'
import type { WpRoute } from '../../shared/content'
import { frontEndSeo } from '../../shared/documents'
import type { RestSeo } from '../../shared/rest'
import { useWpSiteStore } from '../../stores/site'
import { useSiteUrl } from './site-url'

const kindOf = (tag: RestSeo['meta'][number]): string | undefined => tag.name ?? tag.property ?? tag['http-equiv']

const isIcon = (rel: unknown): boolean => /(?:^| )icon/.test(String(rel))

/** Makes the function that joins Platen's head tags with those that plugins have printed. A plugin's tag replaces those of its kind. */
export function usePrintedHead(route: Readonly<Ref<WpRoute | undefined>>): (own: RestSeo) => RestSeo {
  const store = useWpSiteStore()
  const siteUrl = useSiteUrl()
  const printed = computed(() => route.value?.head?.seo && store.site && frontEndSeo(route.value.head.seo, store.site.addresses, siteUrl))

  // The layout has an icon of its own.
  onScopeDispose(injectHead().hooks.hook('tags:resolve', (context) => {
    const icons = printed.value?.links.filter(({ rel }) => isIcon(rel)).map(({ href }) => href) ?? []
    if (icons.length > 0) context.tags = context.tags.filter(({ tag, props }) => tag !== 'link' || !isIcon(props.rel) || icons.includes(props.href!))
  }))

  return (own) => {
    if (!printed.value) return own
    const { meta, links, schema, keeps } = printed.value
    // `og:image` also replaces `og:image:alt`.
    const ownMeta = own.meta.filter(tag => (keeps || tag.name === 'robots') && !meta.some(other => `${kindOf(tag)}:`.startsWith(`${kindOf(other)}:`)))
    const ownLinks = own.links.filter(({ rel, href }) => rel === 'canonical'
      ? keeps === 'all' && !links.some(other => other.rel === rel)
      : !links.some(other => other.href === href))
    return {
      // Unhead keeps one tag of a name, unless the others have keys.
      meta: [...ownMeta, ...meta].map((tag, at, all) => all.findIndex(other => kindOf(other) === kindOf(tag)) < at ? { ...tag, key: `wp-${at}` } : tag),
      links: [...links, ...ownLinks],
      schema: keeps && schema.length === 0 ? own.schema : schema,
    }
  }
}
