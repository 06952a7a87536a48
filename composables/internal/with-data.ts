import type { ComputedRef } from 'vue'
import type { AsyncData, NuxtError } from '#app'

export interface WpAsyncData<T> extends Pick<AsyncData<unknown, NuxtError | null | undefined>, 'status' | 'error' | 'refresh'> {
  data: ComputedRef<T | undefined>
}

/** Waits for a `useAsyncData` that fills a store, and gives its state with the store's data. */
export async function withData<T>(request: Omit<WpAsyncData<unknown>, 'data'> & PromiseLike<unknown>, data: WpAsyncData<T>['data']): Promise<WpAsyncData<T>> {
  await request
  return { data, status: request.status, error: request.error, refresh: request.refresh }
}
