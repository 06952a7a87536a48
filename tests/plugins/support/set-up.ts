import { hasPlugin, PLUGINS } from '../../../scripts/wordpress/real-plugins'

/** Says which plugins are missing, as their tests are skipped. */
export default function () {
  const missing = Object.keys(PLUGINS).filter(slug => !hasPlugin(slug))
  const list = missing.map(slug => `  ${slug} (${PLUGINS[slug].name})`).join('\n')
  if (missing.length === Object.keys(PLUGINS).length) throw new Error(`Name a folder in PLATEN_PLUGINS that holds some of these, unpacked:\n${list}`)
  if (missing.length === 0) return
  const report = () => console.warn(`These are missing from ${process.env.PLATEN_PLUGINS}, so their tests are skipped:\n${list}`)
  report()
  return report
}
