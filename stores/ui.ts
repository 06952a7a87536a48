import { defineStore } from 'pinia'
import { ref } from 'vue'

/** What is open, and where the visitor came from. A navigation to another page closes the menu and the modal. */
export const useWpUiStore = defineStore('wp-ui', () => {
  const isMenuOpen = ref(false)
  /** The name of the modal that is open. */
  const modal = ref<string>()
  /** The page that was shown before this one, since the app was loaded. */
  const previousPath = ref<string>()
  return { isMenuOpen, modal, previousPath }
})
