import { z } from 'zod'

/** The `platen.export` key of nuxt.config.ts. */
export interface ExportOptions {
  /** Copies the uploads that pages use into the export. */
  media: boolean
  /** How many URLs are fetched at once. */
  concurrency: number
  /** How many pages are exported of each list that one of the site's own pages reads. */
  listPages: number
}

function whole(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error })
}

const schema = z.strictObject({
  media: z.union([z.boolean(), z.stringbool()], { error: 'must be true or false' }).default(false),
  concurrency: whole(1, 64).default(4),
  listPages: whole(1, 10_000).default(10),
})

const variableOf = (option: string): string => `NUXT_EXPORT_${option.replace(/[A-Z]/g, '_$&').toUpperCase()}`

/** Reads the options. Their `NUXT_EXPORT_…` variables override them. */
export function readExportOptions(given: object | undefined, env: Record<string, string | undefined>): ExportOptions {
  const overrides = Object.keys(schema.shape).map(name => [name, env[variableOf(name)]?.trim()]).filter(([, value]) => value)
  const { data, error } = schema.safeParse({ ...given, ...Object.fromEntries(overrides) })
  if (data) return data
  throw new Error(error.issues.map(issue => issue.code === 'unrecognized_keys'
    ? `nuxt.config has no option platen.export.${issue.keys[0]}. Check its spelling.`
    : `platen.export.${String(issue.path[0])} (${variableOf(String(issue.path[0]))}) ${issue.message}.`).join('\n'))
}
