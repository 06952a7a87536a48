import { mountSuspended } from '@nuxt/test-utils/runtime'
import { expect, test } from 'vitest'
import { ContentFormField } from '#components'
import { HOME, loadSite } from './support/proxy'

const options = ['Geese', 'Terns', 'Gulls'].map(label => ({ label, value: label.toLowerCase() }))

/** Mounts a field in a form. `sent()` is what a browser would post. */
async function mount(field, props = {}) {
  const all = { field: { type: 'text', name: 'bird', labelHtml: 'Bird', ...field }, prefix: 'f1', ...props }
  const form = await mountSuspended({ render: () => h('form', h(ContentFormField, all)) })
  return { form, sent: () => [...new FormData(form.element)] }
}

test('a label names its control, which has the field\'s rules', async () => {
  const { form } = await mount({ type: 'email', isRequired: true, maxLength: 40, autocomplete: 'email' })
  expect(form.get('label').text()).toBe('Bird (required)')
  expect(form.get('input').attributes()).toMatchObject({ id: form.get('label').attributes('for'), type: 'email', required: '', maxlength: '40', autocomplete: 'email' })
})

test('an error is shown as text, and is read out with the control, ahead of its help', async () => {
  const field = { descriptionHtml: 'Its <em>common</em> name' }
  const described = form => form.get('input').attributes('aria-describedby').split(' ').map(id => form.get(`#${id}`).text())
  const [sound, refused] = [(await mount(field)).form, (await mount(field, { errors: { bird: '<b>No</b> such bird &amp; no egg' } })).form]
  expect([described(sound), sound.get('input').attributes('aria-invalid')]).toEqual([['Its common name'], undefined])
  expect([described(refused), refused.get('input').attributes('aria-invalid')]).toEqual([['No such bird & no egg', 'Its common name'], 'true'])
})

test.each([
  ['text', { value: ['Goose'] }, ['Tern']],
  ['textarea', { value: ['Goose'] }, ['Two\nlines']],
  ['select', { options, value: ['geese'] }, ['gulls']],
  ['radio', { options, value: ['geese'] }, ['terns']],
  ['checkbox', { options, value: ['geese'] }, ['terns', 'gulls']],
  ['consent', { value: ['1'] }, []],
])('a %s field starts with its default, and after a refusal with what was sent', async (type, field, values) => {
  const entriesOf = some => some.map(value => ['field:bird', value])
  expect((await mount({ type, ...field })).sent()).toEqual(entriesOf(field.value))
  expect((await mount({ type, ...field }, { entries: [['field:other', 'geese'], ...entriesOf(values)] })).sent()).toEqual(entriesOf(values))
})

test('an option with a name of its own is sent under that', async () => {
  const { form, sent } = await mount({ type: 'checkbox', options: options.map((option, at) => ({ ...option, name: `bird_${at}` })) })
  await form.get('[value=terns]').setValue(true)
  expect(sent()).toEqual([['field:bird_1', 'terns']])
})

test('a group is a fieldset, whose fields get back what was sent', async () => {
  const fields = ['first', 'last'].map(name => ({ type: 'text', name, labelHtml: name }))
  const entries = [['field:first', 'Ada'], ['field:last', 'Marsh']]
  const { form, sent } = await mount({ type: 'group', labelHtml: 'Name', fields }, { entries })
  expect([form.get('fieldset > legend').text(), sent()]).toEqual(['Name', entries])
})

test('a hidden field is sent and not shown, and a note is shown and not sent', async () => {
  const [hidden, note] = [await mount({ type: 'hidden', value: ['7'] }), await mount({ type: 'note' })]
  expect([hidden.form.text(), hidden.sent(), note.form.text(), note.sent()]).toEqual(['', [['field:bird', '7']], 'Bird', []])
})

test('a file is asked for again only after a refusal', async () => {
  expect((await mount({ type: 'file' })).form.text()).not.toContain('choose it again')
  expect((await mount({ type: 'file' }, { entries: [] })).form.text()).toContain('choose it again')
})

test('a link in a label leads to the front end, not to WordPress', async () => {
  await loadSite()
  const { form } = await mount({ type: 'consent', labelHtml: `I accept the <a href="${HOME}/terms/">terms</a>` })
  expect(form.get('label a').attributes('href')).toBe('/terms/')
})
