import { expect, test } from 'vitest'
import { containHtml } from '../../shared/html/contain.server'

test.each([
  ['<div>box</div></div><p>after</p>', '<div>box</div><p>after</p>'],
  ['<p><b>open', '<p><b>open</b></p>'],
  ['a<!-- b', 'a<!-- b-->'],
  ['<pre>\n\nx</pre></div>', '<pre>\n\nx</pre>'],
  ['<p><noscript><div>only without</div></noscript></p>', '<p><noscript><div>only without</div></noscript></p>'],
  ['<script><!--\nwrite("<script></script>")\n--></script>', '<script><!--\nwrite("<script></script>")\n--></script>'],
  ['<html><head><style>a{}</style></head><body class="x">text</body></html>', '<style>a{}</style>text'],
  ['<!--platen:1--><p>a<!--/platen--></div>', '<!--platen:1--><p>a<!--/platen--></p>'],
])('%j is served as %j', (html, served) => expect(containHtml(html)).toBe(served))

test('well-nested HTML keeps every byte', () => {
  const html = `<P class='a' hidden>It&#8217;s<br /></P><ul><li><svg><path d="M0"/></svg></li></ul><table><tr><td>1 < 2</td></tr></table><script>a("</div>")</script>`
  expect(containHtml(html)).toBe(html)
})

test.each([
  ['too deep', `${'<q>'.repeat(5000)}<a><b><a>x`],
  ['far longer once mended', `<ul><li><a title="${'x'.repeat(3000)}">x${'<li>x'.repeat(1000)}`],
])('what is %s is shown as text', (_, html) => expect(containHtml(html)).toBe(html.replaceAll('<', '&lt;')))
