import { defineNuxtModule } from 'nuxt/kit'

/** Nuxt would have each visitor prefetch every lazy chunk: each template, each block component and the error pages. */
export default defineNuxtModule({
  meta: { name: 'platen-hints' },
  setup(_, nuxt) {
    nuxt.hook('build:manifest', (manifest) => {
      for (const resource of Object.values(manifest)) resource.prefetch = false
    })
  },
})
