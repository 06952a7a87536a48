import { defineEventHandler, setResponseHeader } from 'h3'
import { devSetUp } from '#platen/dev'

export default defineEventHandler((event) => {
  setResponseHeader(event, 'content-type', 'text/html;charset=utf-8')
  return `<!doctype html>
<html lang="en">
<head><title>Platen</title><script type="module" src="${devSetUp.panelScript}"></script></head>
<body></body>
</html>`
})
