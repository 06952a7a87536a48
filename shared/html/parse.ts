// Only this package can resolve its own imports, and a site may have its own copy of a component that parses HTML.
export { parseHtml } from '#platen/html'
