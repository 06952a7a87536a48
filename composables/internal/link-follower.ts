export interface LinkFollower {
  click: (event: MouseEvent) => void
  /** For a search form. */
  submit: (event: SubmitEvent) => void
  /** For the drop-downs of archives, categories and languages. */
  choice: (event: Event) => void
}

/** Listeners that navigate in the app where the browser would load another page of the site. */
export function useLinkFollower(): LinkFollower {
  const [nuxtApp, router] = [useNuxtApp(), useRouter()]
  const base = router.options.history.base

  function go(event: Event, href: string): void {
    const url = new URL(href, location.href)
    if (event.defaultPrevented || url.origin !== location.origin || !url.pathname.startsWith(`${base}/`)) return
    // Until the app has started, the browser is the quicker.
    if (nuxtApp.isHydrating) return
    // Only a page load finds the text that `#:~:text=` names.
    if (url.hash.includes(':~:')) return
    // Files share the origin when WordPress is behind the same host name.
    if (/\/wp-(?:admin|content|includes|login)/.test(url.pathname)) return
    // The browser's own jump to an anchor also moves the focus.
    if (url.hash && url.pathname === location.pathname && url.search === location.search) return
    event.preventDefault()
    void router.push(url.pathname.slice(base.length) + url.search + url.hash)
  }

  return {
    click(event) {
      const link = (event.target as Element).closest('a[href]')
      const hasModifier = event.metaKey || event.ctrlKey || event.shiftKey || event.altKey || event.button !== 0
      if (!(link instanceof HTMLAnchorElement) || hasModifier || link.hasAttribute('download') || link.getAttribute('href') === '#') return
      if (link.target === '' || link.target === '_self') go(event, link.href)
    },
    submit(event) {
      const form = event.target as HTMLFormElement
      if (!form.matches('[role=search]') || form.method !== 'get') return
      go(event, `${form.action.split('?')[0]}?${new URLSearchParams([...new FormData(form)] as [string, string][])}`)
    },
    choice(event) {
      const select = event.target as HTMLSelectElement
      if (!select.matches(':is(.wp-block-archives, .wp-block-categories, .widget_archive, .widget_categories) select, :has(>[lang][value^="/"])') || /^(?:-1|)$/.test(select.value)) return
      go(event, select.value.startsWith('/') ? select.value : `${base}/?${new URLSearchParams({ [select.name]: select.value })}`)
    },
  }
}
