// The app's scripts are not needed to read a page, follow a link, open the menu or send a form. So they wait for the first paint.

const ENTRY = /<script type="module" src="([^"]*)" crossorigin><\/script>\n?/g
const PRELOAD = /<link rel="modulepreload" as="script" crossorigin href="([^"]*)">\n?/g

/** Longer than this, the app does not wait for a slow image or frame. */
const MAX_WAIT_MS = 2000

/**
 * Fetches the scripts once the page has loaded and been painted, or at the visitor's first move. A hidden tab paints nothing.
 * It also notes what is clicked and entered meanwhile, for plugins/early-events.client.ts. Its text is the same on every page, so a policy can allow it by its hash.
 */
const STARTER = '((d,w,on,urls,done,add=(t,p)=>d.head.append(Object.assign(d.createElement(t),{crossOrigin:"",...p})),go=()=>{if(done)return;done=1;'
  + 'for(let k in urls)k[0]=="e"?add("script",{type:"module",src:urls[k]}):add("link",{rel:"modulepreload",href:urls[k]})})=>{'
  + 'on("load",()=>d.hidden||!PerformanceObserver.supportedEntryTypes.includes("paint")?go()'
  + ':new PerformanceObserver(()=>requestAnimationFrame(()=>setTimeout(go))).observe({type:"paint",buffered:true}));'
  // An export has one file for a path, and it takes the app to show what a query asks for.
  + (import.meta.prerender ? 'location.search&&go();' : '')
  + `setTimeout(go,${MAX_WAIT_MS});on("pointerdown",go);on("keydown",go);w.__platenEarly=[];`
  + 'for(let t of["click","input"])on(t,e=>w.__platenEarly?.push([e,e.target.value,e.target.checked]))})(document,window,addEventListener,document.currentScript.dataset)'

/** Takes Nuxt's own scripts, whose URLs start with `assets`, out of a head. Returns the head, and the element that loads them later. */
export function startLate(head: string, assets: string): [head: string, starter: string] {
  const found = { entries: [] as string[], preloads: [] as string[] }
  const take = (list: string[]) => (tag: string, url: string): string => url.startsWith(assets) && list.push(url) ? '' : tag
  const rest = head.replace(ENTRY, take(found.entries)).replace(PRELOAD, take(found.preloads))
  if (found.entries.length === 0) return [head, '']
  const preloads = found.preloads.filter(url => !found.entries.includes(url)).sort()
  const named = (kind: string, urls: string[]): string => urls.map((url, at) => ` data-${kind}${at}="${url}"`).join('')
  return [rest, `<script${named('entry', found.entries)}${named('preload', preloads)}>${STARTER}</script>`]
}
