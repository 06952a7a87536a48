/** Nuxt's own page handler. modules/platen.ts sets the alias. */
declare module '#platen/nuxt-renderer' {
  const handler: import('h3').EventHandler
  export default handler
}

/** The blocks that the site has components for. modules/components.ts writes it. */
declare module '#platen/block-names' {
  export const blockNames: string[]
}

/** The names of the templates that are not Platen's. modules/components.ts writes it. */
declare module '#platen/own-templates' {
  export const ownTemplates: string[]
}

/** Matches the paths of the site's own pages. modules/own-pages.ts writes it. */
declare module '#platen/own-pages' {
  export const ownPages: RegExp
}

/** modules/platen.ts writes it. */
declare module '#platen/build' {
  /** Tells this build from every other. */
  export const build: string
  /** Whether the site or one of its modules has server middleware. */
  export const hasMiddleware: boolean
}

/** Nitro's entry for prerendering. modules/export.ts sets the alias. */
declare module '#platen/prerenderer' {
  export const closePrerenderer: () => Promise<void>
}
