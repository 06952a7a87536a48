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

/** Whether the app makes the same page of the same answers. modules/steady.ts writes it. */
declare module '#platen/steady' {
  export const isSteady: boolean
}

/** modules/platen.ts writes it. */
declare module '#platen/build' {
  /** Tells this build from every other. */
  export const build: string
  /** Whether the server starts from runtime/node-entry.ts. */
  export const hasNodeEntry: boolean
  /** Whether the site or one of its modules has server middleware. */
  export const hasMiddleware: boolean
  /** Whether they have any server code: middleware, routes or Nitro plugins. */
  export const hasServerCode: boolean
}

/** modules/images.ts writes it. */
declare module '#platen/images' {
  /** Whether the build has what it takes to convert images. */
  export const hasImages: boolean
  /** Whether their copies become files. */
  export const isExport: boolean
  /** The URL of ipx-process.mjs, from the server's entry. */
  export const converterFile: string
}

/** Nitro's entry for prerendering. modules/export.ts sets the alias. */
declare module '#platen/prerenderer' {
  export const closePrerenderer: () => Promise<void>
}
