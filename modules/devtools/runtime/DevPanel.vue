<script setup lang="ts">
import { shallowRef } from 'vue'
import { SCRIPT_ID } from './contract'
import type { PageReport } from './contract'
import DevTags from './DevTags.vue'
import DevValue from './DevValue.vue'
import { openPage } from './open-page'

const JOURNAL_PROBLEMS: Record<string, string> = {
  off: 'NUXT_WORDPRESS_SECRET is not set, so no edit is heard.',
  unsupported: 'WordPress does not have the Platen plugin, so no edit is heard.',
  refused: 'WordPress refuses the secret, so no edit is heard. Give both the same one.',
  unreachable: 'WordPress cannot be reached.',
}

// This frame is in DevTools' own, which is in the page or in a window that the page has opened.
const host = [window.top, window.top?.opener as Window | null].find(each => each?.document.getElementById(SCRIPT_ID))
const page = openPage(host ?? window)
const report = shallowRef<PageReport>()
const failure = shallowRef(host ? '' : 'Open DevTools within a page of your site, to see that page here.')

let shownPath = ''
let latest = 0
async function load(): Promise<void> {
  const turn = ++latest
  shownPath = page.path()
  const answer = await page.report().catch((error: Error) => error)
  if (turn !== latest) return
  failure.value = answer instanceof Error ? answer.message : ''
  if (!(answer instanceof Error)) report.value = answer
}

if (host) {
  page.listen(load)
  // The router's navigations have no event.
  setInterval(() => page.path() !== shownPath && load(), 250)
}
</script>

<template>
  <p v-if="failure" role="alert">
    {{ failure }}
  </p>
  <main v-if="report">
    <h1>{{ report.path }}</h1>
    <section aria-label="Template">
      <h2>Template</h2>
      <p v-if="report.problem" role="alert">
        {{ report.problem }}
      </p>
      <p v-else-if="report.side === 'wordpress'">
        WordPress renders this page, for {{ report.owner }}.
      </p>
      <p v-else-if="report.side === 'own'">
        This is one of the site's own pages.
      </p>
      <ol v-else>
        <li v-for="{ name, file } in report.candidates" :key="name" :aria-current="name === report.chosen || undefined">
          <code>{{ name }}</code> <small v-if="file">{{ name === report.chosen ? 'chosen: ' : '' }}{{ file }}</small>
        </li>
      </ol>
    </section>
    <section v-if="report.route" aria-label="Data">
      <h2>Data</h2>
      <DevValue name="route" :value="report.route" starts-open />
    </section>
    <section aria-label="Tags">
      <h2>Tags <small>{{ report.tags.length }}</small></h2>
      <DevTags :tags="report.tags" />
    </section>
    <section aria-label="Latest purges">
      <h2>Latest purges</h2>
      <p v-if="JOURNAL_PROBLEMS[report.journal]" role="alert">
        {{ JOURNAL_PROBLEMS[report.journal] }}
      </p>
      <p v-if="report.purges.length === 0">
        None since the dev server started.
      </p>
      <article v-for="({ at, source, tags, removed, reachesPage }, index) in report.purges" :key="index">
        {{ new Date(at).toLocaleTimeString() }}, from a {{ source }}, removed {{ removed }}.
        <strong v-if="reachesPage">It reaches this page.</strong>
        <DevTags :tags />
      </article>
    </section>
  </main>
</template>

<style>
:root {
  color-scheme: light dark;
  background: Canvas;
  font: 14px/1.5 system-ui, sans-serif;
}

/* DevTools sets these from its own switch. */
:root.light {
  color-scheme: light;
}

:root.dark {
  color-scheme: dark;
}

main {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr));
  gap: 0.5rem 1.5rem;
  padding: 0.5rem;
  overflow-wrap: anywhere;
}

h1 {
  grid-column: 1 / -1;
  margin: 0;
  font-size: 1.25rem;
}

h2 {
  margin: 0.5rem 0;
  border-block-end: 1px solid #8884;
  font-size: 1rem;
}

ol {
  margin: 0;
  padding-inline-start: 1.5rem;
}

li small {
  display: block;
}

summary {
  cursor: pointer;
}

small {
  font-weight: normal;
  opacity: 0.75;
}

strong,
[aria-current] {
  color: light-dark(#067647, #4ade80);
  font-weight: bold;
}

[role="alert"] {
  color: light-dark(#b42318, #fca5a5);
}
</style>
