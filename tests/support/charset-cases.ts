import { expect, onTestFinished, test } from 'vitest'

const SITES = [
  { charset: 'ISO-8859-1', database: 'latin1', word: 'Käse', more: 'für 5 € „groß“ Spaß… «\xA0café\xA0»', foreign: '貝' },
  { charset: 'windows-1251', database: 'cp1251', word: 'Её', more: 'устрицы «класс Р» «витамин В»', foreign: 'ä' },
  { charset: 'EUC-JP', database: 'ujis', word: '牡蠣', more: 'の季節', foreign: '🐚' },
]

/** These take MariaDB. They come last in a file, as the other posts lose the letters that a charset lacks. */
export function testCharsets(site) {
  const convertTables = charset => site.php(`global $wpdb;
    foreach ( array( $wpdb->posts, $wpdb->comments ) as $table ) $wpdb->query( "ALTER TABLE $table CONVERT TO CHARACTER SET $args" );`, charset)

  test.each(SITES)('a site in $charset shows its text, finds it and takes comments', async ({ charset, database, word, more, foreign }) => {
    const title = `${word} ${more}`
    const id = await site.php(`update_option( 'blogdescription', $args ); update_option( 'comment_previously_approved', 0 ); update_option( 'require_name_email', 0 );
      return wp_insert_post( array( 'post_name' => 'old-text', 'post_title' => $args, 'post_content' => "<p>In $args</p>", 'post_status' => 'publish' ) );`, title)
    await site.plugin(`add_filter( 'wp_is_comment_flood', '__return_false', 99 );
      add_action( 'wp_head', fn () => is_single() && printf( '<meta name="keywords" content="%s &copy;">', get_the_title() ) );`)
    await convertTables(database)
    await site.php(`update_option( 'blog_charset', $args );`, charset)
    onTestFinished(async () => {
      await site.wordpress.configure()
      await convertTables('utf8mb4')
      await site.php(`update_option( 'blog_charset', 'UTF-8' ); wp_delete_post( $args, true );`, id)
    })
    await site.wordpress.configure({ DB_CHARSET: database })
    await site.purge(['all'])

    const { text } = await site.get('/old-text/')
    for (const part of [`<title>${title} `, `<p>In ${title}</p>`, `content="${title} ©"`]) expect(text).toContain(part)
    expect((await site.get('/api/wp/platen/v1/site')).json.description).toBe(title)
    const feed = await site.get('/feed/')
    expect([feed.headers['content-type'], feed.text]).toEqual(['application/rss+xml; charset=utf-8', expect.stringMatching(new RegExp(`encoding="UTF-8"[^]*<title>${title}</title>`))])

    for (const path of [`/?s=${encodeURIComponent(word)}`, `/search/${encodeURIComponent(word)}/`]) {
      const found = (await site.get(path)).text
      expect([path, found.includes(`id="post-${id}"`), found.includes(`value="${word}"`)]).toEqual([path, true, true])
      const canonical = /rel="canonical" href="([^"]*)/.exec(found)?.[1] ?? path
      expect((await site.get(canonical)).text).toContain(`id="post-${id}"`)
    }
    expect((await site.get(`/api/wp/wp/v2/posts?search=${encodeURIComponent(word)}`)).json.map(post => post.title.rendered)).toEqual([title])

    const body = String(new URLSearchParams({ form: 'comment', post: id, name: word, content: `${more} ${foreign}` }))
    const sent = await site.get('/old-text/', { method: 'POST', headers: { 'content-type': 'application/x-www-form-urlencoded', 'accept': 'application/json' }, body })
    expect(sent.json.outcome).toBe('done')
    const [comment] = (await site.get('/api/wp/platen/v1/resolve?path=/old-text/')).json.comments.items
    expect([comment.author_name, comment.content.trim()]).toEqual([word, `<p>${more} &#${foreign.codePointAt(0)};</p>`])
  })
}
