import { basename } from 'node:path'
import { addTemplate, defineNuxtModule } from 'nuxt/kit'

/** Lists the files in `components/templates/` of every layer, by WordPress's names for templates. */
export default defineNuxtModule({
  meta: { name: 'platen-templates' },
  setup() {
    addTemplate({
      filename: 'platen/templates.ts',
      write: true,
      getContents: ({ app }) => [
        `import type { Component } from 'vue'`,
        `export const templates = new Map<string, () => Promise<{ default: Component }>>([`,
        ...app.components
          .filter(({ filePath }) => /\/components\/templates\/[^/]+\.vue$/.test(filePath))
          .map(({ filePath }) => `  [${JSON.stringify(basename(filePath, '.vue'))}, () => import(${JSON.stringify(filePath)})],`),
        `])`,
      ].join('\n'),
    })
  },
})
