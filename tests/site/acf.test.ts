import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { activate, addCode, jsonOf } from '../support/plugins'
import { HIT, useSite } from '../support/site'

const site = useSite({ entry: 'layerEntry' })
const POST = '/counting-curlews/'
let ids

const field = (name, type, more) => ({ key: `field_${name}`, name, label: name, type, ...more })
const group = (param, value, fields, show_in_rest = 1) => ({ key: `group_${fields[0].name}`, title: param, show_in_rest, fields, location: [[{ param, operator: '==', value }]] })
const GROUPS = [
  group('post_type', 'post', [
    field('strap', 'text'),
    field('miles', 'number'),
    field('muddy', 'true_false'),
    field('pin', 'password'),
    field('notes', 'wysiwyg'),
    field('more', 'link'),
    field('photo', 'image'),
    field('see', 'relationship'),
    field('guide', 'user'),
    field('topic', 'taxonomy', { field_type: 'select', taxonomy: 'category' }),
    field('goes', 'page_link'),
    field('start', 'group', { sub_fields: [field('town', 'text')] }),
    field('stops', 'repeater', { sub_fields: [field('stop', 'text')] }),
  ]),
  group('post_type', 'post', [field('margin', 'text')], 0),
  group('post_type', 'page', [field('sections', 'flexible_content', { layouts: ['quote', 'unbuilt'].map(name => ({ key: `layout_${name}`, name, sub_fields: [field('words', 'wysiwyg', { key: `field_${name}_words` })] })) })]),
  group('taxonomy', 'category', [field('colour', 'text')]),
  group('user_form', 'all', [field('pronouns', 'text')]),
  group('options_page', 'contact', [field('phone', 'text')]),
  group('options_page', 'keys', [field('api_key', 'text')]),
]

const update = (holder, values) => site.php('foreach ( $args[1] as $name => $value ) update_field( "field_$name", $value, $args[0] );', [holder, values])
const postAt = async path => (await jsonOf(site, path)).json.loop[0]

beforeAll(async () => {
  await activate(site, 'acf')
  await addCode(site, 'fields', `add_action( 'acf/init', function () {
    array_map( 'acf_add_local_field_group', json_decode( '${JSON.stringify(GROUPS)}', true ) );
    if ( function_exists( 'acf_add_options_page' ) ) foreach ( array( 'contact', 'keys' ) as $slug ) acf_add_options_page( array( 'menu_slug' => $slug, 'page_title' => $slug ) );
  } );
  add_filter( 'platen_acf_options_pages', fn () => array( 'contact' ) );`)
  ids = await site.php(`$post = get_page_by_path( 'counting-curlews', OBJECT, 'post' );
    $add = fn ( $title, $status ) => wp_insert_post( array( 'post_title' => $title, 'post_status' => $status, 'post_date' => '2001-01-01 00:00:00' ) );
    $add( 'Between', 'publish' );
    return array( 'post' => $post->ID, 'author' => (int) $post->post_author, 'term' => wp_get_post_categories( $post->ID )[0], 'about' => get_page_by_path( 'about' )->ID,
      'other' => $add( 'Far & away', 'publish' ), 'draft' => $add( 'Unfinished', 'draft' ), 'image' => get_post_thumbnail_id( get_page_by_path( 'a-plank-at-a-time', OBJECT, 'post' ) ) );`)
  const about = `${site.wordpress.url}/about/`
  await update(ids.post, {
    strap: 'A <b> & B',
    miles: '4.5',
    muddy: 1,
    pin: 'secret-pin',
    margin: 'secret-margin',
    notes: `See <a href="${about}">us</a>`,
    more: { title: 'Us &amp; ours', url: about, target: '' },
    photo: ids.image,
    see: [ids.other, ids.draft, ids.post],
    guide: 1,
    topic: ids.term,
    goes: ids.about,
    start: { town: 'Quay' },
    stops: [{ stop: 'One' }, { stop: 'Two' }],
  })
})

test('a post has its public fields, ready for a component, and no draft, email address or secret', async () => {
  const { text, json } = await jsonOf(site, POST)
  expect(json.loop[0].fields).toEqual({
    strap: 'A <b> & B',
    miles: 4.5,
    muddy: true,
    notes: '<p>See <a href="/about/">us</a></p>\n',
    more: { title: 'Us & ours', link: '/about/', target: '' },
    photo: expect.objectContaining({ id: ids.image, src: expect.stringContaining('/uploads/'), srcset: expect.any(String) }),
    see: [expect.objectContaining({ title: 'Far & away', link: '/far-away/' }), expect.objectContaining({ id: ids.post })],
    guide: { id: 1, name: 'admin', slug: 'admin', link: '/author/admin/' },
    topic: expect.objectContaining({ id: ids.term, taxonomy: 'category', link: '/category/wildlife/birds/' }),
    goes: '/about/',
    start: { town: 'Quay' },
    stops: [{ stop: 'One' }, { stop: 'Two' }],
  })
  expect(text).not.toMatch(/secret-|Unfinished|admin@/)
})

test('a list has the small fields only, and a locked post has none', async () => {
  const listed = (await jsonOf(site, '/category/wildlife/birds/')).json.loop.find(({ id }) => id === ids.post)
  expect(Object.keys(listed.fields)).toEqual(['strap', 'miles', 'muddy', 'more', 'photo', 'guide', 'topic', 'goes', 'start'])
  const locked = await site.php(`return wp_insert_post( array( 'post_title' => 'Locked', 'post_status' => 'publish', 'post_password' => 'x' ) );`)
  await update(locked, { strap: 'Behind the password' })
  expect(await postAt('/locked/')).not.toHaveProperty('fields')
})

test('a composable\'s post has them too, beside its own content', async () => {
  const { platen, content } = (await site.get(`/api/wp/wp/v2/posts/${ids.post}?platen=1`)).json
  expect(platen.fields).toMatchObject({ miles: 4.5, stops: [{ stop: 'One' }, { stop: 'Two' }] })
  expect(content.rendered).toContain('On one Sunday a month')
})

test.each([
  ['its filter', `add_filter( 'acf/rest/get_fields', fn ( $fields, $resource, $method ) => array( 'post', 'post', 'GET' ) === array( $resource['type'], $resource['sub_type'], $method )
    ? wp_list_filter( $fields, array( 'name' => 'strap' ), 'NOT' ) : $fields, 10, 3 );`, 4.5],
  ['the field\'s type', `add_action( 'acf/init', fn () => acf_get_field_type( 'text' )->show_in_rest = false );`, 4.5],
  ['its setting', `add_filter( 'acf/settings/rest_api_enabled', '__return_false' );`, undefined],
])('what ACF keeps from the REST API by %s is left out', async (_, code, miles) => {
  await site.plugin(code)
  await site.purge(['all'])
  onTestFinished(() => site.purge(['all']))
  const { fields } = await postAt(POST)
  expect([fields?.strap, fields?.miles]).toEqual([undefined, miles])
})

test('a page is purged with what its fields refer to, even a draft, and others are kept', async () => {
  await Promise.all([postAt(POST), postAt('/about/')])
  await site.php(`wp_update_post( array( 'ID' => $args, 'post_excerpt' => 'New words' ) );`, ids.other)
  expect((await postAt(POST)).fields.see[0].excerpt).toBe('New words')
  await site.php(`update_post_meta( $args, '_wp_attachment_image_alt', 'New alt' );`, ids.image)
  expect((await postAt(POST)).fields.photo.alt).toBe('New alt')
  await site.php('wp_publish_post( $args );', ids.draft)
  expect((await postAt(POST)).fields.see).toHaveLength(3)
  expect((await jsonOf(site, '/about/')).cache).toBe(HIT)
})

test('terms and users have fields on their archives and on their posts', async () => {
  const { author } = await postAt(POST)
  for (const word of ['first', 'second']) {
    await update(`term_${ids.term}`, { colour: word })
    await update(`user_${ids.author}`, { pronouns: word })
    expect((await jsonOf(site, '/category/wildlife/birds/')).json.meta.fields).toEqual({ colour: word })
    expect((await jsonOf(site, author.link)).json.meta.fields).toEqual({ pronouns: word })
    expect(await postAt(POST)).toMatchObject({ author: { fields: { pronouns: word } }, terms: expect.arrayContaining([expect.objectContaining({ fields: { colour: word } })]) })
  }
})

test('only an options page that is opted in is public, and it purges', async () => {
  for (const phone of ['555', '556']) {
    await update('option', { phone, api_key: 'secret-key' })
    expect((await jsonOf(site, '/')).json.site.options).toEqual({ contact: { phone } })
  }
})

test.each([['strap', () => ids.post, json => json.loop[0].fields.strap], ['phone', () => 'options', json => json.site.options.contact.phone]])(
  'acf/save_post purges %s, when an add-on keeps it elsewhere',
  async (name, holder, read) => {
    await site.plugin(`add_filter( 'acf/pre_load_value', fn ( $value, $id, $field ) => '${name}' === $field['name'] ? (string) @file_get_contents( EMBEDDED_SITE_DIR . '/${name}' ) : $value, 10, 3 );`)
    await jsonOf(site, POST)
    await site.php(`file_put_contents( EMBEDDED_SITE_DIR . '/${name}', 'Elsewhere' ); do_action( 'acf/save_post', $args );`, holder())
    expect(read((await jsonOf(site, POST)).json)).toBe('Elsewhere')
  },
)

test('a change to a field group purges', async () => {
  await postAt(POST)
  await site.php(`wp_insert_post( array( 'post_type' => 'acf-field-group', 'post_title' => 'New', 'post_status' => 'publish' ) );`)
  expect((await jsonOf(site, POST)).cache).not.toBe(HIT)
})

test('flexible content is rendered by the components named for its layouts', async () => {
  await site.php(`update_post_meta( $args, '_platen_id', 'landing' );`, ids.about)
  await update(ids.about, { sections: [['quote', 'First row'], ['unbuilt', 'No component'], ['quote', 'Last row']].map(([acf_fc_layout, words]) => ({ acf_fc_layout, words })) })
  const { text } = await site.get('/about/')
  expect([...text.matchAll(/<blockquote>.*?<p>(.*?)<\/p>/gs)].map(match => match[1])).toEqual(['First row', 'Last row'])
})
