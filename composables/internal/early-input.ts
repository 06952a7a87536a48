/**
 * What the server's HTML holds in a component's form, or in the form around it, as the app starts.
 * A visitor may have begun to fill it in, and `v-model` would overwrite that.
 */
export function earlyInput(): [name: string, value: string][] | undefined {
  if (import.meta.server || !useNuxtApp().isHydrating) return undefined
  const element = getCurrentInstance()?.vnode.el
  const form = element instanceof Element ? element.querySelector('form') ?? element.closest('form') : null
  return form ? [...new FormData(form)].filter((entry): entry is [string, string] => typeof entry[1] === 'string') : undefined
}
