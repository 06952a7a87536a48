/** Nuxt's own page handler. modules/platen.ts sets the alias. */
declare module '#platen/nuxt-renderer' {
  const handler: import('h3').EventHandler
  export default handler
}
