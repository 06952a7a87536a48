<script setup lang="ts">
import { useWpPreferencesStore } from '../../stores/preferences'

const t = useWpText()
const preferences = useWpPreferencesStore()
</script>

<template>
  <div class="site-preferences">
    <label>{{ t('Text size') }}
      <select v-model="preferences.fontSize">
        <option value="small">{{ t('Small') }}</option>
        <option value="medium">{{ t('Medium') }}</option>
        <option value="large">{{ t('Large') }}</option>
      </select>
    </label>
    <label>{{ t('Colours') }}
      <select v-model="preferences.colorScheme">
        <option value="system">{{ t('Automatic') }}</option>
        <option value="light">{{ t('Light') }}</option>
        <option value="dark">{{ t('Dark') }}</option>
      </select>
    </label>
  </div>
</template>

<style>
.site-preferences {
  display: flex;
  flex-wrap: wrap;
  gap: 0.5rem 1.25rem;
  width: 100%;
  margin-block-start: 0.75rem;
  color: var(--platen-muted);
}

.site-preferences select {
  padding: 0.2rem 0.3rem;
  font: inherit;
}

/* The page has no app. */
#__nuxt:not(:has(~ #__NUXT_DATA__)) .site-preferences {
  display: none;
}

@media (scripting: none) {
  .site-preferences {
    display: none;
  }
}
</style>
