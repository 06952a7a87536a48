import type { Words } from '../../../shared/translate'

export interface Language {
  /** What components say, and the messages that they show for forms. These travel with the site's data. */
  theme: Words
  /** The server's own pages, and the headings and titles of a site without the plugin. */
  server: Words
}
