// Block markup, as the block editor saves it.

function block(name: string, html: string, attributes?: object): string {
  return `<!-- wp:${name} ${attributes ? `${JSON.stringify(attributes)} ` : ''}-->\n${html}\n<!-- /wp:${name} -->`
}

export const p = (html: string): string => block('paragraph', `<p>${html}</p>`)

export const h2 = (html: string): string => block('heading', `<h2 class="wp-block-heading">${html}</h2>`)

export const quote = (html: string, source: string): string =>
  block('quote', `<blockquote class="wp-block-quote">${p(html)}<cite>${source}</cite></blockquote>`)

export const list = (...items: string[]): string =>
  block('list', `<ul class="wp-block-list">${items.map(item => block('list-item', `<li>${item}</li>`)).join('')}</ul>`)

export function table(head: string[], ...rows: string[][]): string {
  const row = (cells: string[], tag: string): string => `<tr>${cells.map(cell => `<${tag}>${cell}</${tag}>`).join('')}</tr>`
  const body = `<thead>${row(head, 'th')}</thead><tbody>${rows.map(cells => row(cells, 'td')).join('')}</tbody>`
  return block('table', `<figure class="wp-block-table"><table class="has-fixed-layout">${body}</table></figure>`)
}

/** A link within the site. Seeding puts the site's address in place of `{home}`. */
export const link = (path: string, text: string): string => `<a href="{home}${path}">${text}</a>`
