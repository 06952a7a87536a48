import { early } from '../composables/internal/early-events'
import type { EarlyEvent } from '../composables/internal/early-events'

/** These have other scripts than the app's. */
const NOT_APPS = '.content:not(.content--parts), [data-opaque]'

/** These do something by themselves. */
const ACTS = 'a[href], label, summary, input, select, textarea, form button:not([type=button]), [onclick], [popovertarget], [commandfor]'

const isApps = ([{ target }]: EarlyEvent): boolean => target instanceof Element && Boolean(target.closest('#__nuxt')) && !target.closest(NOT_APPS)

/** `v-model` has put its own value into the field. */
function enterAgain([{ target }, value, checked]: EarlyEvent): void {
  const field = target as HTMLInputElement
  if (field.type === 'file' || field.multiple || (field.value === value && field.checked === checked)) return
  Object.assign(field, { value }, checked !== undefined && { checked })
  for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true }))
}

function clickAgain([click]: EarlyEvent): void {
  const target = click.target as Element
  // Vue puts this mark on an event that one of its listeners has had.
  if (!('_vts' in click) && !target.closest(ACTS)) target.dispatchEvent(new MouseEvent('click', click))
}

/** What a visitor has entered or clicked ahead of the app does what it would have done after. */
export default defineNuxtPlugin((nuxtApp) => {
  nuxtApp.hooks.hookOnce('app:suspense:resolve', () => void setTimeout(() => {
    const events = early.__platenEarly?.filter(isApps) ?? []
    early.__platenEarly = undefined
    const entered = events.filter(([{ type }]) => type === 'input')
    entered.filter(([{ target }], at) => entered.findLastIndex(([later]) => later.target === target) === at).forEach(enterAgain)
    // Only the last, as a visitor who sees nothing happen clicks again.
    events.filter(([{ type }]) => type === 'click').slice(-1).forEach(clickAgain)
  }))
})
