/** What goes ahead of a path in the head: the front end's address, or where that is not set, its base. */
export function useSiteUrl(): string {
  const { app, public: { siteUrl } } = useRuntimeConfig()
  return siteUrl || app.baseURL.replace(/\/$/, '')
}
