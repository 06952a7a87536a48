import { defineNuxtModule } from 'nuxt/kit'

/** Nuxt 3.21 declares Vue's auto-imports from `vue/index`, which has no types, so `ref` and `computed` would be `any`. */
export default defineNuxtModule({
  meta: { name: 'platen-vue-types' },
  setup(_, nuxt) {
    nuxt.hook('app:templates', ({ templates }) => {
      const at = templates.findIndex(({ filename }) => filename === 'types/imports.d.ts')
      const { getContents } = templates[at] ?? {}
      if (getContents) templates[at] = { ...templates[at], getContents: async data => (await getContents(data)).replaceAll(`/vue/index'`, `/vue'`) }
    })
  },
})
