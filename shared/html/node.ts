/** Parsed HTML, in one shape for the server's parser and the browser's. */
export type HtmlNode =
  | { text: string }
  | { comment: string }
  | { tag: string, attributes: Record<string, string>, innerHtml: string, outerHtml: () => string, children: () => HtmlNode[] }
