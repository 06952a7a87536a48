import type { ComputedRef } from 'vue'
import { useWpSiteStore } from '../../stores/site'

/** The home page of the current language. */
export function useHomeLink(): ComputedRef<string> {
  const store = useWpSiteStore()
  return computed(() => store.site?.languages?.find(({ isCurrent }) => isCurrent)?.home ?? '/')
}
