import { templates } from '#build/platen/components'

/**
 * Hands the templates to the page. Imported from here, Platen's two main ones and their parts are in the
 * entry script, with their CSS inlined. Imported by the page, they would be a dozen small files.
 */
export default defineNuxtPlugin(() => ({ provide: { wpTemplates: templates } }))
