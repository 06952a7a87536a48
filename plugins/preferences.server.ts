import { PREFERENCES_SCRIPT } from '../shared/preferences'

export default defineNuxtPlugin(() => {
  useHead({ script: [{ innerHTML: PREFERENCES_SCRIPT, tagPriority: 'critical' }] })
})
