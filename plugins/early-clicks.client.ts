/** These do something by themselves, or have other scripts than the app's. */
const HANDLED = 'a[href], label, summary, input, select, textarea, form button:not([type=button]), [onclick], [popovertarget], [commandfor],'
  + '.content:not(.content--parts), [data-opaque]'

/** A click on a site's own button, ahead of the app, does what it would have done after. server/pages/late-start.ts notes those. */
export default defineNuxtPlugin((nuxtApp) => {
  nuxtApp.hooks.hookOnce('app:suspense:resolve', () => {
    const page = window as { __platenClicks?: MouseEvent[] }
    // Only the last, as a visitor who sees nothing happen clicks again.
    const click = page.__platenClicks?.pop()
    page.__platenClicks = undefined
    const target = click?.target
    // Vue puts this mark on an event that one of its listeners has had.
    if (!(target instanceof Element) || '_vts' in click! || !target.closest('#__nuxt') || target.closest(HANDLED)) return
    setTimeout(() => target.dispatchEvent(new MouseEvent('click', click)))
  })
})
