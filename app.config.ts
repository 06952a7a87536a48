export default defineAppConfig({
  platen: {
    /** By language (`de` or `de-CH`), then by the English text. */
    translations: {} as Record<string, Record<string, string>>,
  },
})
