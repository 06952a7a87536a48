import { decodeHTMLAttribute } from 'entities/decode'

/** Requests a path, and gives the answer that a host with the export's rules would give. */
export async function fetchFromFiles(url: string): Promise<Response> {
  let response = await fetch(url, { redirect: 'manual' })
  // A file server sends the name of a folder on to the folder.
  const location = response.headers.get('location')
  if (location && decodeURI(new URL(location, url).href) === decodeURI(`${url}/`)) response = await fetch(`${url}/`, { redirect: 'manual' })
  if (response.status !== 200) return response

  const body = await response.text()
  const refresh = /^<!DOCTYPE html><html><head><meta charset="utf-8"><meta http-equiv="refresh" content="0; url=([^"]*)"/.exec(body)?.[1]
  if (refresh) return new Response(null, { status: 301, headers: { location: decodeHTMLAttribute(refresh) } })
  // A feed in index.html is sent as HTML.
  return new Response(body, { headers: { 'content-type': body.startsWith('<?xml') ? 'application/xml' : response.headers.get('content-type') ?? '' } })
}
