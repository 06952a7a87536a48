/**
 * One cached page serves every spelling of its URL. While the payload names a path, hydration
 * puts that into the address bar, and analytics never see their parameters.
 */
export default defineNuxtPlugin((nuxtApp) => {
  if (!import.meta.prerender) delete nuxtApp.payload.path
})
