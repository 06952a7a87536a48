import fc from 'fast-check'

const TAGS = `div div div p p span b i a a li li ul ol dl dd dt table tr td tbody caption colgroup col section article main footer header nav form button select option
  optgroup textarea script style noscript iframe template svg path math mi foreignObject title desc h1 h2 pre nobr font body html head frameset plaintext xmp
  noembed object marquee br hr img input image label ruby rt details summary figure blockquote x-y`.split(/\s+/)
const ODD = [
  ...['<!--', '-->', '--!>', '<!-->', '<![CDATA[', ']]>', '<', '</', '<?php ', '<!doctype html>', '<a href="', '"', '\'', '>', '&', '\n', '\0', '<div/>', '<!--<script>'],
  ...['<img alt="</noscript></div>">', '<annotation-xml encoding="text/html">', '<b title=\'</div>\'>', 'text', 'more words'],
]

const tag = fc.constantFrom(...TAGS)
const piece = fc.oneof(tag.map(name => `<${name}>`), tag.map(name => `</${name}>`), fc.constantFrom(...ODD))

/** Each tag has its end tag, and yet a parser may end it elsewhere. */
const { tree } = fc.letrec(again => ({
  tree: fc.oneof({ maxDepth: 6 }, fc.constantFrom('x', 'x', '', ...ODD), ...Array(4).fill(
    fc.tuple(tag, fc.array(again('tree'), { maxLength: 2 })).map(([name, inner]) => `<${name}>${inner.join('')}</${name}>`),
  )),
}))

/** Only what the quick look for nesting knows, so that much of it gets past that. */
const usual = fc.constantFrom(...'div div p span a b ul li dl dd table tr td form button h1 h2 section svg g select option script'.split(' '))
const chain = fc.array(usual, { maxLength: 7 }).map(names => names.reduce((inner, name) => `<${name}>${inner}</${name}>`, 'x'))

/** Unbalanced and misnested markup, the same for the same seed. */
export const brokenMarkup = (count, seed) => fc.sample(fc.oneof(fc.array(piece, { maxLength: 14, size: 'max' }).map(pieces => pieces.join('')), tree, chain), { numRuns: count, seed })
