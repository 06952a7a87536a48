const isBareStyle = (style: object): style is { innerHTML: string } => Object.keys(style).join() === 'innerHTML'

/** Nuxt inlines each component's CSS as an element of its own. Unhead and the browser both get through one sooner than through twenty. */
export default defineNuxtPlugin(() => {
  const head = injectHead()
  const { push } = head
  head.push = (input, options) => {
    const styles = Object.keys(input ?? {}).join() === 'style' && !options && (input as { style: unknown }).style
    const css = Array.isArray(styles) && styles.every(isBareStyle) ? styles.map(({ innerHTML }) => innerHTML).join('\n') : ''
    // These rules count only at the start of a sheet.
    return push(css && !/@(?:import|namespace)\b/.test(css) ? { style: [{ innerHTML: css }] } : input, options)
  }
})
