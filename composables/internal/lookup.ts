import type { Ref } from 'vue'
import { WpError } from '../../shared/client'
import { httpErrorOf } from '../../shared/http-error'
import { useWpContentStore } from '../../stores/content'
import { useDebug } from '../../stores/internal/debug'
import { useWpRouteStore } from '../../stores/routes'
import type { WpAsyncData } from './with-data'

export type Lookup<T> = Omit<WpAsyncData<T>, 'data'> & PromiseLike<unknown> & { data: Readonly<Ref<T | undefined>> }

const isShared = (subject: unknown): boolean => !(subject as { isOwn?: boolean } | undefined)?.isOwn

/**
 * Runs `load` for a subject, and again when that changes. Each subject has its own `useAsyncData`
 * key, so a slow answer for an earlier one never lands on a later one. No subject loads nothing.
 */
export function useLookup<Subject, T>(kind: string, subject: () => Subject | undefined, load: (subject: Subject) => Promise<T>): Lookup<T> {
  const [content, routes, debug] = [useWpContentStore(), useWpRouteStore(), useDebug()]
  const current = computed(subject)
  const name = computed(() => `${kind} ${current.value === undefined ? '' : String(current.value)}`)
  // Nuxt keeps the first caller's handler for a key, and that one follows the first caller's subject.
  const caller = getCurrentInstance() ? useId() : ''

  async function ask(asked: string, of: Subject | undefined): Promise<{ result?: T }> {
    try {
      // Wrapped, because Nuxt takes no result as a reason to load again in the browser.
      const answer = { result: of === undefined ? undefined : await load(of) }
      if (isShared(of)) routes.rememberLookup(asked, answer)
      return answer
    }
    catch (error) {
      throw error instanceof WpError ? createError(httpErrorOf(error)) : error
    }
  }

  const request = useAsyncData(computed(() => `wp:${caller}:${name.value}`), async (): Promise<unknown> => {
    const asked = name.value
    const [earlier, answer] = [routes.recallLookup(asked), ask(asked, current.value)]
    if (!earlier) return answer

    debug(asked, 'the history')
    // Not in this tick, in which Nuxt has yet to store the earlier answer.
    const replace = (data: unknown): void => void setTimeout(() => name.value === asked && (request.data.value = data))
    answer.then(replace, (error: { statusCode?: number }) => error.statusCode === 404 && replace({}))
    return earlier
  }, { dedupe: 'defer', deep: false })

  if (import.meta.client && useNuxtApp().isHydrating && request.data.value) {
    debug(name.value, 'the page')
    if (isShared(current.value)) routes.rememberLookup(name.value, request.data.value)
  }

  return {
    data: computed(() => (request.data.value as { result?: T } | null | undefined)?.result),
    status: request.status,
    error: request.error,
    refresh(options) {
      content.expire()
      return request.refresh({ dedupe: 'cancel', ...options })
    },
    then: (resolve, reject) => Promise.resolve(request).then(() => {}).then(resolve, reject),
  }
}
