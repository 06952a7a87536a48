import { fileURLToPath } from 'node:url'

export default defineNuxtConfig({
  modules: ['@pinia/nuxt'],
  $meta: { name: 'platen' },
  compatibilityDate: '2026-12-01',
  ignore: ['.platen'],
  devtools: { enabled: false },
  $development: { devtools: { enabled: true } },
  css: [fileURLToPath(new URL('assets/css/base.css', import.meta.url))],

  // Each is read at run time from its NUXT_… variable. docs/settings.md has the defaults.
  runtimeConfig: {
    wordpress: { url: '', secret: '', namespaces: '', relay: '', pages: '', timeout: '', maxAnswerMb: '', concurrency: '', queue: '' },
    cache: { maxAge: '', restMb: '', pagesMb: '', imagesMb: '', warmPages: '' },
    images: '',
    imageColumn: '',
    journal: { interval: '' },
    metrics: { token: '' },
    redis: { url: '' },
    cdn: { provider: '', token: '', id: '', url: '', maxAge: '' },
    forms: { maxUploadMb: '' },
    gravityForms: { key: '', secret: '' },
    trustedProxies: '',
    workers: '',
    public: { siteUrl: '' },
  },

  routeRules: {
    '/**': {
      headers: {
        // Posts embed scripts, styles and frames from anywhere, so the policy cannot limit those.
        'content-security-policy': `base-uri 'self'; frame-ancestors 'self'`,
        'referrer-policy': 'strict-origin-when-cross-origin',
        'x-content-type-options': 'nosniff',
        'x-frame-options': 'SAMEORIGIN',
      },
    },
  },

  experimental: {
    // A payload file would be a second copy of a page's data, and no purge would reach it.
    payloadExtraction: false,
    // It serves route rules and payload files, and costs each visitor a request.
    appManifest: false,
    // Nuxt's own reload misses a template that fails. See plugins/lost-chunks.client.ts.
    emitRouteChunkError: 'manual',
  },

  vite: {
    // Nuxt leaves shared/ for Nitro to bundle, and Rollup would hand it paths relative to the wrong
    // folder. The #shared alias is no way out: in a layer, it is the extending site's.
    build: { rollupOptions: { makeAbsoluteExternalsRelative: false } },
  },

  nitro: {
    compressPublicAssets: true,
    // Nitro's default would turn each private field into a lookup in a WeakMap.
    esbuild: { options: { target: 'es2022' } },
  },

  typescript: {
    tsConfig: {
      compilerOptions: { noUncheckedIndexedAccess: true, lib: ['dom.asynciterable'] },
    },
  },
})
