import { defineStore } from 'pinia'
import { getCurrentScope, onScopeDispose, reactive, shallowReactive, toRefs } from 'vue'
import type { WpPost, WpTotals } from '../shared/content'
import { readPost, removeOrphans, removePost, slugKey, storedPosts, writeList, writePost } from '../shared/content-table'
import type { ContentTable } from '../shared/content-table'

/** How long the browser keeps what is not on screen. */
export const KEPT_MS = 30 * 60_000

/** Every post, author, term, image and list that has been read, once each. */
export const useWpContentStore = defineStore('wp-content', () => {
  const { maxAge, maxPosts } = useRuntimeConfig().public.platen.store
  const empty: ContentTable = { posts: {}, slugs: {}, authors: {}, terms: {}, images: {}, lists: {} }
  // On the server, nothing watches it.
  const table: ContentTable = import.meta.server ? shallowReactive(empty) : reactive(empty)

  // When each post, and each post's body, was asked for. What came with the page counts from its load.
  const loadedAt = Date.now()
  const times = new Map<number, { post: number, body: number }>()
  const timesOf = (id: number): { post: number, body: number } => times.get(id) ?? { post: loadedAt, body: loadedAt }
  const onScreen = new Set<() => number[]>()
  let expiredAt = 0

  const post = (id: number): WpPost | undefined => readPost(table, id)

  function bySlug(type: string, slug: string): WpPost | undefined {
    const id = table.slugs[slugKey(type, slug)]
    return id ? post(id) : undefined
  }

  /** Whether a post is here in full, and new enough to stand in for a request. */
  function isFresh(id: number): boolean {
    const { body } = timesOf(id)
    return post(id)?.contentHtml !== undefined && body > expiredAt && Date.now() - body < maxAge * 1000
  }

  /** Stores a post, unless a later request has brought it already. */
  function add(given: WpPost, askedAt = Date.now()): void {
    const [old, before, isFull] = [post(given.id), timesOf(given.id), given.contentHtml !== undefined]
    const hasBody = old?.contentHtml !== undefined
    if (old && askedAt < before.post && (hasBody || !isFull)) return
    writePost(table, given)
    times.set(given.id, { post: askedAt, body: isFull ? askedAt : old?.modified === given.modified ? before.body : 0 })
  }

  function addList(key: string, totals: WpTotals, posts: WpPost[], askedAt = Date.now()): void {
    posts.forEach(item => add(item, askedAt))
    writeList(table, key, totals, posts.map(({ id }) => id))
  }

  function remove(type: string, id: number): void {
    if (table.posts[type]?.[id]) removePost(table, id)
  }

  /** Keeps some posts from being removed for as long as the calling component lives. */
  function hold(ids: () => number[]): void {
    if (import.meta.server || !getCurrentScope()) return
    onScreen.add(ids)
    onScopeDispose(() => onScreen.delete(ids))
  }

  /** Removes what is old, and the oldest past the limit. */
  function sweep(): void {
    const held = new Set([...onScreen].flatMap(ids => ids()))
    const loose = storedPosts(table).map(({ id }) => id).filter(id => !held.has(id)).sort((a, b) => timesOf(b).post - timesOf(a).post)
    for (const id of loose.filter((id, rank) => rank >= maxPosts - held.size || Date.now() - timesOf(id).post > KEPT_MS)) {
      removePost(table, id)
      times.delete(id)
    }
    removeOrphans(table)
  }

  /** Makes the next lookup of any post ask WordPress. */
  function expire(): void {
    expiredAt = Date.now()
  }

  return { ...toRefs(table), post, bySlug, isFresh, add, addList, remove, hold, sweep, expire }
})
