// For content that comes without WordPress's scripts: from a composable, an older plugin or none, or with those scripts turned off.
import { hasScript } from '../../shared/page-scripts'
import { loaded } from './loaded-page'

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
function operateBlocks(event: MouseEvent | KeyboardEvent): void {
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

/** Makes the accordions and tabs in some content work. */
function imitateBlocks(content: HTMLElement): void {
  content.querySelectorAll('.wp-block-accordion-heading__toggle').forEach(toggle => setExpanded(toggle, toggle.getAttribute('aria-expanded') === 'true'))
  content.querySelectorAll('.wp-block-tabs').forEach(block => selectTab(block, 0))
  for (const type of ['click', 'keydown'] as const) content.addEventListener(type, operateBlocks)
}

/** Runs the scripts of HTML that has been put in, each after the one before it has loaded. */
async function runScripts(content: Element): Promise<void> {
  for (const old of content.querySelectorAll('script')) {
    const script = Object.assign(document.createElement('script'), { text: old.text })
    for (const { name, value } of old.attributes) script.setAttribute(name, value)
    const load = new Promise(resolve => ['load', 'error'].forEach(type => script.addEventListener(type, resolve)))
    old.replaceWith(script)
    if (script.src && script.isConnected && !old.hasAttribute('async') && !script.noModule && hasScript(old.outerHTML)) await load
  }
}

/** Sets up some content that has just been shown. `wasServed` says that it came with the document, whose scripts have run. */
export async function enhanceBlocks(content: HTMLElement, wasServed: boolean): Promise<void> {
  if (!wasServed || !document.querySelector('script[id^="@wordpress/block-library/"]')) imitateBlocks(content)
  await loaded.ready
  if (!wasServed) await runScripts(content)
}
