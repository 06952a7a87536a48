// Reloads the page when an edit has changed it.
import { openPage } from './open-page'

const page = openPage(window)
let checked = page.since

page.listen(async (latest) => {
  if (latest <= checked) return
  const from = checked
  const report = await page.report().catch(() => undefined)
  if (report) checked = Math.max(checked, latest)
  if (report?.purges.some(({ at, reachesPage }) => at > from && reachesPage)) location.reload()
})
