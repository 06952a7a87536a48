export default defineNuxtConfig({
  // In a site of your own, this is 'nuxt-platen'.
  extends: ['../../'],
  compatibilityDate: '2026-12-01',
  platen: { wordpress: { namespaces: ['wp/v2', 'places/v1'] } },
})
