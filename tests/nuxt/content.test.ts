import { mountSuspended } from '@nuxt/test-utils/runtime'
import { describe, expect, test } from 'vitest'
import { CommentThread, PostCard } from '#components'

const texts = (wrapper, selector) => wrapper.findAll(selector).map(found => found.text())

describe('PostCard', () => {
  const POST = {
    id: 7,
    type: 'post',
    link: '/curlews/',
    title: 'Curlews',
    excerpt: 'Counted badly.',
    date: '2026-03-01T08:00:00Z',
    dateText: '1 March 2026',
    author: { id: 1, name: 'Ada', link: '/author/ada/' },
    terms: [{ id: 2, taxonomy: 'category', name: 'Birds', link: '/birds/' }, { id: 3, taxonomy: 'post_tag', name: 'Waders', link: '/waders/' }],
  }
  const mount = (post = {}, props = {}) => mountSuspended(PostCard, { props: { post: { ...POST, ...post }, ...props } })

  test('is an article with the post\'s id, link, excerpt, date, author and categories, and no tags', async () => {
    const card = await mount()
    expect(card.get('article#post-7 h2 a').attributes('href')).toBe('/curlews/')
    expect(texts(card, '[rel=tag], h2, .post-card__excerpt, time, [rel=author]')).toEqual(['Birds', 'Curlews', 'Counted badly.', '1 March 2026', 'Ada'])
  })

  test('shows a title as text, unless the plugin gave it as HTML', async () => {
    expect((await mount({ title: '<em>Curlews</em>' })).get('h2').text()).toBe('<em>Curlews</em>')
    expect((await mount({ titleHtml: '<em>Numenius</em> again' })).get('h2 em').text()).toBe('Numenius')
  })

  test.each([
    ['that has no title', { title: '' }, 'Untitled'],
    ['that is sticky', { isSticky: true }, 'Featured'],
    ['that is locked', { isLocked: true, excerpt: '' }, 'protected by a password'],
  ])('says so of a post %s', async (_, post, words) => {
    expect((await mount(post)).text()).toContain(words)
    expect((await mount()).text()).not.toContain(words)
  })

  test('gives a page no byline', async () => {
    expect(texts(await mount({ type: 'page' }), 'time, [rel=author]')).toEqual([])
  })

  test('loads its image lazily unless it is told not to, and asks for a wider one as the lead', async () => {
    const featuredImage = { id: 5, src: '/a.jpg', srcset: '/a.jpg 800w', alt: 'Mud', width: 800, height: 600 }
    const image = async props => (await mount({ featuredImage }, props)).get('img').attributes()
    expect(await image()).toMatchObject({ loading: 'lazy', alt: 'Mud', width: '800', height: '600', sizes: expect.stringContaining('17rem') })
    expect(await image({ eager: true, isLead: true })).toMatchObject({ loading: 'eager', fetchpriority: 'high', sizes: expect.stringContaining('32rem') })
  })
})

describe('CommentThread', () => {
  const comment = (id, author, replies = []) => ({ id, author, date: '2026-03-01T08:00:00Z', dateText: '1 March', contentHtml: `<p>From ${author}</p>`, replies })
  const comments = [comment(1, 'Ada', [comment(2, 'Ben', [comment(3, 'Cy')])]), { ...comment(4, 'Di'), authorUrl: 'https://di.test/' }]
  const mount = (levels, route = '/') => mountSuspended(CommentThread, { route, props: { comments, levels } })
  const replyLinks = thread => thread.findAll('[aria-label^="Reply to"]')

  test('puts each reply inside the comment that it answers', async () => {
    const thread = await mount(5)
    expect(texts(thread, '#comment-1 #comment-2 #comment-3 .content')).toEqual(['From Cy'])
    expect(texts(thread, '#comment-4 .content')).toEqual(['From Di'])
  })

  test.each([[1, []], [2, ['Ada', 'Di']], [3, ['Ada', 'Ben', 'Di']]])('with %i levels, it offers replies to %j', async (levels, names) => {
    expect(replyLinks(await mount(levels)).map(link => link.attributes('aria-label'))).toEqual(names.map(name => `Reply to ${name}`))
  })

  test('reports a click on the Reply link of a comment at any depth, once', async () => {
    const thread = await mount(5)
    await thread.get('[aria-label="Reply to Cy"]').trigger('click')
    expect(thread.emitted('reply')).toEqual([[3]])
  })

  test('a Reply link works without JavaScript: it keeps the page\'s query, less an earlier reply', async () => {
    expect(replyLinks(await mount(2, '/?p=7&replytocom=4'))[0].attributes('href')).toBe('?p=7&replytocom=1#respond')
  })

  test('a commenter\'s own site is linked to without endorsement', async () => {
    expect((await mount(1)).get('a[href="https://di.test/"]').attributes('rel').split(' ')).toEqual(expect.arrayContaining(['nofollow', 'ugc']))
  })
})
