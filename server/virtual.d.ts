/** Nuxt's own page handler. modules/platen.ts sets the alias. */
declare module '#platen/nuxt-renderer' {
  const handler: import('h3').EventHandler
  export default handler
}

/** The blocks that the site has components for. modules/components.ts writes it. */
declare module '#platen/block-names' {
  export const blockNames: string[]
}

/** Tells this build from every other. modules/platen.ts writes it. */
declare module '#platen/build' {
  export const build: string
}
