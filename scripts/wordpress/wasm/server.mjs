// What `php -S` is to native PHP: serves <site>/public on loopback, one PHP request at a time.
// It runs from the folder where its two dependencies are installed, so it is plain JavaScript.
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { createNodeFsMountHandler, loadNodeRuntime } from '@php-wasm/node'
import { PHP, PHPRequestHandler, setPhpIniEntries } from '@php-wasm/universal'

const [version, siteDir, basePath, port] = process.argv.slice(2)

/** @returns {Promise<number>} */
const createRuntime = () => loadNodeRuntime(version, { emscriptenOptions: { processId: 1 } })

const php = new PHP(await createRuntime())
await php.setSapiName('cli-server')
php.mkdir('/site')
await php.mount('/site', createNodeFsMountHandler(siteDir))
await setPhpIniEntries(php, { 'memory_limit': '512M', 'display_errors': '0', 'opcache.revalidate_freq': '0' })
// The handler gives PHP_SELF the request's path, so WordPress would take a path that matches no rule for the home page.
php.writeFile('/internal/shared/preload/self.php', `<?php $_SERVER['PHP_SELF'] = $_SERVER['SCRIPT_NAME'] . ( $_SERVER['PATH_INFO'] ?? '' );`)
// A runtime leaks a little with each request, and cannot go on after a crash.
php.enableRuntimeRotation({ recreateRuntime: createRuntime, maxRequests: 400 })

const handler = new PHPRequestHandler({
  php,
  documentRoot: '/site/public',
  absoluteUrl: `http://127.0.0.1:${port}`,
  cookieStore: false,
  getFileNotFoundAction: () => ({ type: 'internal-redirect', uri: `${basePath}/index.php` }),
})

/** @type {Promise<unknown>} */
let queue = Promise.resolve()

createServer(async (request, response) => {
  try {
    const { url, method, headers } = request
    const body = await buffer(request)
    const answered = queue.then(() => handler.request({ url, method, headers, body }))
    queue = answered.catch(() => {})
    const answer = await answered
    response.writeHead(answer.httpStatusCode, answer.headers).end(answer.bytes)
  }
  catch (error) {
    console.error(error)
    response.writeHead(500).end()
  }
}).listen(Number(port), '127.0.0.1')
