import type { Ref } from 'vue'
import { WpError } from '../../shared/client'
import { useWpContentStore } from '../../stores/content'
import { useDebug } from './debug'
import type { WpAsyncData } from './with-data'

export type Lookup<T> = Omit<WpAsyncData<T>, 'data'> & PromiseLike<unknown> & { data: Readonly<Ref<T | undefined>> }

/**
 * Runs `load` for a subject, and again when that changes. Each subject has its own `useAsyncData`
 * key, so a slow answer for an earlier one never lands on a later one. No subject loads nothing.
 */
export function useLookup<Subject, T>(kind: string, subject: () => Subject | undefined, load: (subject: Subject) => Promise<T>): Lookup<T> {
  const content = useWpContentStore()
  const debug = useDebug()
  const current = computed(subject)
  const key = computed(() => `wp-${kind}:${current.value === undefined ? '' : String(current.value)}`)
  if (import.meta.client && useNuxtApp().isHydrating) debug(key.value, 'the page')

  // Wrapped, because Nuxt takes no result as a reason to load again in the browser.
  const request = useAsyncData(key, async () => {
    try {
      return { result: current.value === undefined ? undefined : await load(current.value) }
    }
    catch (error) {
      throw error instanceof WpError ? createError({ statusCode: error.status || 503, message: error.message, data: { code: error.code } }) : error
    }
  }, { dedupe: 'defer', deep: false })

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
