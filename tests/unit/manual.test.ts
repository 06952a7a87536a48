import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, join, relative } from 'node:path'
import { expect, test } from 'vitest'
import { root } from '../../scripts/support/paths'

const read = path => readFileSync(join(root, path), 'utf8')
const filesIn = (folder, pattern) => readdirSync(join(root, folder), { recursive: true }).filter(name => pattern.test(name)).map(name => join(folder, name))
const found = (files, pattern) => [...new Set(files.flatMap(file => [...read(file).matchAll(pattern)].map(match => match[1])))]

const PAGES = filesIn('docs', /\.md$/)
const PHP = filesIn('wordpress-plugin', /\.php$/)

const prose = page => read(page).replace(/^ *```[^]*?^ *```/gm, '')
const linksOf = page => [...prose(page).replace(/`[^`\n]*`/g, '').matchAll(/\]\(([^)]+)\)/g)].map(match => match[1]).filter(link => !/^https?:/.test(link))

/** As GitHub makes them. */
const anchorsOf = page => [...prose(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) => heading.toLowerCase().replace(/[^\w -]/g, '').replaceAll(' ', '-'))

/** Those of some names that a page lacks. Finding few names means that the search has broken. */
function missingFrom(page, names, atLeast) {
  expect(names.length).toBeGreaterThanOrEqual(atLeast)
  return names.filter(name => !new RegExp(`\`${name}[\`(]`).test(read(page)))
}

test.each(['README.md', 'CHANGELOG.md', 'examples/places/README.md', ...PAGES])('each link in %s leads to a file and a heading', (page) => {
  expect(linksOf(page).filter((link) => {
    const [path, anchor] = link.split('#')
    const file = path ? join(dirname(page), path) : page
    return !existsSync(join(root, file)) || (anchor && !anchorsOf(file).includes(anchor))
  })).toEqual([])
})

test('the contents list every page', () => {
  expect(PAGES.map(page => relative('docs', page)).filter(page => !linksOf('docs/README.md').includes(page))).toEqual(['README.md'])
})

test('the reference has each setting and constant', () => {
  expect(missingFrom('docs/settings.md', found(filesIn('server/settings', /\.ts$/), /\b(NUXT_[A-Z_]*[A-Z])\b(?![_$])/g), 30)).toEqual([])
  const constants = found(PHP, /'(PLATEN_[A-Z_]*[A-Z])'/g)
  expect(missingFrom('docs/settings.md', constants, 5)).toEqual([])
})

test('the reference has each PHP hook and function', () => {
  const names = found(PHP, /(?:(?:apply_filters|do_action)\(\s*'|^function )(platen_(?!internal_)\w+)/gm)
  expect(missingFrom('docs/hooks.md', names, 16)).toEqual([])
})

test('the reference has each component', () => {
  const names = filesIn('components', /\.(?:vue|ts)$/).map(file => basename(file).replace(/\.\w+$/, ''))
  expect(missingFrom('docs/components.md', names, 30)).toEqual([])
})
