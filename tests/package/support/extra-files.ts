/** What a test site has beyond the guide's files. */
export const extraFiles = {
  'components/templates/404.vue': '<template><p>Our own 404</p></template>',

  'layouts/default.vue': '<template><div class="site our-layout"><slot /></div></template>',

  'server/middleware/count.ts': `
    let count = 0
    export default defineEventHandler((event) => {
      count++
      if (event.path === '/api/handled') return { count }
    })`,

  'server/api/slugs.ts': `
    import { createClient } from 'nuxt-platen/client'
    export default defineEventHandler(async () => {
      const posts = await createClient({ url: useRuntimeConfig().wordpress.url }).posts()
      // @ts-expect-error -- shows that a post is not "any"
      void posts[0]?.noSuchField
      return posts.map(post => post.slug)
    })`,

  'pages/client.vue': `
    <script setup lang="ts">
    import { createClient } from 'nuxt-platen/client'
    const request = createClient({ url: 'https://cms.example.com' }).posts().perPage(2)
    // @ts-expect-error -- shows that a request is not "any"
    void request.noSuchSetter
    </script>
    <template><p>{{ request.toString() }}</p></template>`,
}
