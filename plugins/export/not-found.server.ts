/** 404.html is served at any address. While its payload names a path, hydration puts that into the address bar. */
export default defineNuxtPlugin((nuxtApp) => {
  nuxtApp.hook('app:rendered', () => {
    if (nuxtApp.ssrContext?.event.node.res.statusCode === 404) delete nuxtApp.payload.path
  })
})
