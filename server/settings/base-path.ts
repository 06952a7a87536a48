/** The front end's address, which people often give without the path that it is under. */
export function underBase(siteUrl: string, baseUrl: string): string {
  const { origin, pathname } = new URL(siteUrl)
  return pathname === '/' ? origin + new URL(baseUrl, origin).pathname.replace(/\/+$/, '') : siteUrl
}
