// Stands in for the scripts that WordPress's theme would load for core's interactive blocks.

function setExpanded(toggle: Element, isOpen: boolean): void {
  const item = toggle.closest('.wp-block-accordion-item')
  toggle.setAttribute('aria-expanded', String(isOpen))
  item?.classList.toggle('is-open', isOpen)
  for (const name of ['hidden', 'inert']) item?.querySelector('.wp-block-accordion-panel')?.toggleAttribute(name, !isOpen)
}

function tabsOf(block: Element, selector: string): HTMLElement[] {
  return [...block.querySelectorAll<HTMLElement>(selector)].filter(part => part.closest('.wp-block-tabs') === block)
}

function selectTab(block: Element, chosen: number): void {
  tabsOf(block, '[role=tab]').forEach((tab, at) => {
    tab.setAttribute('aria-selected', String(at === chosen))
    tab.tabIndex = at === chosen ? 0 : -1
  })
  tabsOf(block, '.wp-block-tab-panel').forEach((panel, at) => (panel.hidden = at !== chosen))
}

/** Handles clicks and keys on accordions and tabs. */
export function operateBlocks(event: MouseEvent | KeyboardEvent): void {
  const target = event.target as Element
  const toggle = event.type === 'click' && target.closest('.wp-block-accordion-heading__toggle')
  if (toggle) setExpanded(toggle, toggle.getAttribute('aria-expanded') !== 'true')

  const tab = target.closest<HTMLElement>('[role=tab]')
  const block = tab?.closest('.wp-block-tabs')
  const step = 'key' in event ? { ArrowLeft: -1, ArrowRight: 1 }[event.key] : 0
  if (!tab || !block || step === undefined) return
  const tabs = tabsOf(block, '[role=tab]')
  const chosen = (tabs.indexOf(tab) + step + tabs.length) % tabs.length
  selectTab(block, chosen)
  tabs[chosen]?.focus()
}

/** Sets up the blocks in some content that has just been shown. */
export function enhanceBlocks(content: unknown, runScripts: boolean): void {
  if (!(content instanceof Element)) return
  content.querySelectorAll('.wp-block-accordion-heading__toggle').forEach(toggle => setExpanded(toggle, toggle.getAttribute('aria-expanded') === 'true'))
  content.querySelectorAll('.wp-block-tabs').forEach(block => selectTab(block, 0))
  // What scrolls must be reachable by keyboard.
  content.querySelectorAll<HTMLElement>('pre, .wp-block-table').forEach((box) => {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0
  })
  for (const old of runScripts ? content.querySelectorAll('script') : []) {
    const script = Object.assign(document.createElement('script'), { text: old.text })
    for (const { name, value } of old.attributes) script.setAttribute(name, value)
    old.replaceWith(script)
  }
}
