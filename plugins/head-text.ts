import { restoreText } from '../composables/internal/head-text'

/** Puts back what `asPlainText` has kept from Unhead's templates. */
export default defineNuxtPlugin(() => {
  injectHead().hooks?.hook('tags:afterResolve', ({ tags }) => {
    for (const tag of tags) {
      if (typeof tag.textContent === 'string') tag.textContent = restoreText(tag.textContent)
      for (const [name, value] of Object.entries(tag.props)) if (typeof value === 'string') tag.props[name] = restoreText(value)
    }
  })
})
