// Platen's pages behind Nitro's own cache. The benchmark turns Platen's page cache off.
export default defineNuxtConfig({
  extends: ['../../../'],
  compatibilityDate: '2026-12-01',
  routeRules: { '/**': { swr: 3600 }, '/api/**': { cache: false } },
})
