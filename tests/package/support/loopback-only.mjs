// Nuxt DevTools looks for updates when it is opened. A test's dev server stays on this machine.
const { fetch } = globalThis

globalThis.fetch = async (target, options) => {
  const { hostname } = new URL(target.url ?? target, 'http://localhost')
  if (!['127.0.0.1', 'localhost'].includes(hostname)) throw new Error(`${hostname} is not on this machine.`)
  return fetch(target, options)
}
