// Plugins' own SQL, on MariaDB, as SQLite lacks some of its forms.
import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { installStandIns } from '../../scripts/freshness/stand-ins'
import { stackLacks } from '../../scripts/wordpress/stack-lacks'
import { send } from '../support/http'
import { entriesOf, HELPERS, usePurgeCheck } from '../support/purge-check'
import { useSite } from '../support/site'

const stack = { php: 'native', database: 'mariadb' }
const [POST, OTHER] = ['/counting-curlews/', '/the-last-ferry/']

describe.skipIf(stackLacks(stack))('a plugin\'s own SQL', () => {
  const site = useSite({ stack })
  beforeAll(() => installStandIns(site.wordpress))
  const expectPurges = usePurgeCheck(site)

  const IDS = `$post = $id( 'counting-curlews' ); $other = $id( 'the-last-ferry' );`
  const RESET = `${IDS} $wpdb->query( 'DELETE FROM wp_notes' ); $wpdb->query( "INSERT INTO wp_notes VALUES (1, $post, 'a', 'Old')" );`
  const run = sql => `${IDS} if ( false === $wpdb->query( "${sql}" ) ) throw new Exception( $wpdb->last_error );`

  test.each([
    [`insert ignore into \`wp_notes\` (\`post_id\`, url, note) values ($post, 'b', 'It''s; new')`, [POST], [OTHER]],
    [`INSERT wp_notes SET post_id = $other, url = 'b', note = 'New'`, [OTHER], [POST]],
    [`REPLACE INTO wp_notes (post_id, url, note) VALUES ($other, 'a', 'Takes the row of another')`, [POST, OTHER], ['/about/']],
    [`INSERT INTO wp_notes (post_id, url) VALUES ($other, 'a') ON DUPLICATE KEY UPDATE note = 'New'`, [POST], ['/about/']],
    [`INSERT INTO wp_notes (post_id, url, note) SELECT ID, post_name, 'All' FROM wp_posts WHERE post_type = 'post'`, [POST, OTHER], []],
    [`/* why */ UPDATE LOW_PRIORITY wordpress.wp_notes SET note = 'New' WHERE id = 1`, [POST], [OTHER]],
    [`UPDATE wp_notes SET post_id = $other WHERE note LIKE 'O%'`, [POST, OTHER], ['/about/']],
    [`UPDATE wp_posts p JOIN wp_notes n ON n.post_id = p.ID SET n.note = p.post_name`, [POST], [OTHER]],
    [`DELETE n FROM wp_posts p, wp_notes AS n WHERE n.post_id = p.ID`, [POST], [OTHER]],
    [`DELETE FROM n USING wp_notes n INNER JOIN wp_posts p ON n.post_id = p.ID`, [POST], [OTHER]],
    [`TRUNCATE wp_notes`, [POST], []],
    [`EXECUTE IMMEDIATE 'DELETE FROM wp_notes'`, [POST], []],
    [`UPDATE wp_notes SET note = 'New' WHERE id = 99`, [], [POST, '/shows/notes/']],
    [`UPDATE wp_posts SET post_title = 'In SQL' WHERE post_name = 'counting-curlews'`, [POST, '/', '/shows/notes/'], ['/about/']],
    [`UPDATE wp_posts SET post_status = 'draft' WHERE post_name = 'seals-on-the-bar'`, ['/seals-on-the-bar/', '/category/wildlife/'], ['/about/']],
    [`INSERT INTO wp_postmeta (post_id, meta_key, meta_value) VALUES ($post, 'badge', 'New')`, ['/shows/badges/'], [OTHER]],
    [`UPDATE wp_options SET option_value = 'In SQL' WHERE option_name = 'blogname'`, ['/'], []],
    [`UPDATE wp_terms SET name = 'Cold' WHERE slug = 'winter'`, ['/tag/winter/'], ['/about/']],
    [`UPDATE wp_users SET display_name = 'In SQL' WHERE user_nicename = 'galley'`, ['/author/galley/'], ['/about/']],
  ])('%s', (sql, changes, keeps) => expectPurges({ before: RESET, php: run(sql), changes, keeps }))

  test('a write purges from WP-CLI, from cron and from a visitor\'s request', async () => {
    await site.plugin(`$write = fn () => $GLOBALS['wpdb']->update( 'wp_notes', array( 'note' => uniqid() ), array( 'id' => 1 ) );
      add_action( 'rewrite_note', $write );
      add_action( 'wp_ajax_nopriv_rewrite_note', $write );`)
    for (const act of [
      () => site.wordpress.cli(['eval', `do_action( 'rewrite_note' );`]),
      () => site.php(`wp_schedule_single_event( time() - 1, 'rewrite_note' );`).then(() => site.wordpress.cli(['cron', 'event', 'run', 'rewrite_note'])),
      () => send(site.wordpress.url, '/wp-admin/admin-ajax.php?action=rewrite_note'),
    ]) await expectPurges({ before: RESET, act, changes: [POST], keeps: [OTHER] })
  })

  test('a plugin gets the same from the database as it would without Platen', async () => {
    await site.get('/shows/notes/')
    expect(await site.php(`${HELPERS} ${RESET}
      $wpdb->insert( 'wp_notes', array( 'id' => 70, 'url' => 'x' ) );
      $wpdb->insert( 'wp_notes', array( 'url' => 'y' ) );
      $seen = array( $wpdb->insert_id, $wpdb->get_var( 'SELECT LAST_INSERT_ID()' ), $wpdb->query( "UPDATE wp_notes SET note = 'Both' WHERE id >= 70" ) );
      $seen[] = $wpdb->get_var( 'SELECT ROW_COUNT()' );
      $wpdb->query( 'SELECT SQL_CALC_FOUND_ROWS id FROM wp_notes LIMIT 1' );
      platen_purge( 'stock' );
      $seen[] = $wpdb->get_var( 'SELECT FOUND_ROWS()' );
      $wpdb->suppress_errors();
      return array_merge( $seen, array( $wpdb->query( "UPDATE wp_notes SET ((( ' " ), str_contains( $wpdb->last_error, 'syntax' ) ) );`))
      .toEqual([71, '71', 2, '2', '3', false, true])
  })

  test('an insertion of a megabyte purges its table, within PHP\'s usual memory', () => expectPurges({
    before: RESET,
    php: `${IDS} ini_set( 'memory_limit', '128M' );
      $wpdb->query( 'INSERT INTO wp_notes (post_id, url, note) VALUES ' . implode( ',', array_map( fn ( $n ) => "(0, $n, 1)", range( 1, 90000 ) ) ) . ", ($post, 'z', 'Last')" );
      $wpdb->query( 'DELETE FROM wp_notes WHERE post_id = 0' );`,
    changes: [POST],
    keeps: ['/api/wp/platen/v1/site'],
  }))

  test('a write that only looks like a visit\'s bookkeeping purges', async () => {
    await site.plugin(`add_action( 'wp', function () {
      global $wpdb;
      $wpdb->query( "DELETE FROM wp_notes WHERE note = 'Expired'" );
      $act = $_SERVER['HTTP_X_ACT'] ?? '';
      'delete' === $act && $wpdb->query( 'DELETE FROM wp_notes WHERE id = 1' );
      'revise' === $act && $wpdb->query( "UPDATE wp_notes SET note = 'Hidden', id = id + 1" );
      'switch' === $act && update_post_meta( get_the_ID(), 'can_view', '0' );
    } );
    add_filter( 'the_content', fn ( $html ) => $html . get_post_meta( get_the_ID(), 'can_view', true ) );`)
    for (const act of ['delete', 'revise', 'switch']) {
      await expectPurges({ before: RESET, act: () => send(site.wordpress.url, POST, { headers: { 'x-act': act } }), changes: [POST] })
    }
  })

  // All in One SEO does the first, and Paid Memberships Pro the second.
  test('a row or an option that every request renews purges only when more than its dates change', async () => {
    await site.php(`$GLOBALS['wpdb']->query( 'CREATE TABLE wp_notices (name varchar(20) PRIMARY KEY, value text, until datetime)' );`)
    await site.plugin(`function keep_notice( $text, $days = 1 ) {
        $until = gmdate( 'Y-m-d H:i:s', time() + $days * DAY_IN_SECONDS );
        $GLOBALS['wpdb']->query( "INSERT INTO wp_notices SET name = 'all', value = '$text', until = '$until' ON DUPLICATE KEY UPDATE value = '$text', until = '$until'" );
      }
      add_filter( 'the_content', fn ( $html ) => $html . ( $text = $GLOBALS['wpdb']->get_var( "SELECT value FROM wp_notices WHERE name = 'all'" ) ?? 'None' ) . keep_notice( $text ) );
      get_option( 'last_seen' );`)
    await site.php(`update_option( 'last_seen', array( 'at' => '2020-01-01 00:00:00' ) );`)
    await expectPurges({ php: `keep_notice( 'None', 2 ); update_option( 'last_seen', array( 'at' => current_time( 'mysql' ) ) );`, keeps: [POST] })
    await expectPurges({ php: `keep_notice( 'Closed', 3 );`, changes: [POST] })
  })

  test('a write that is rolled back beside one that is not still purges', () => expectPurges({
    before: RESET,
    php: `${IDS} $wpdb->query( 'START TRANSACTION' ); $wpdb->query( "UPDATE wp_notes SET note = 'Undone'" ); $wpdb->query( 'ROLLBACK' );
      $wpdb->query( "UPDATE wp_notes SET note = 'Kept'" );`,
    changes: [POST],
  }))

  test('a job queue that every request asks costs no journal entry', async () => {
    await site.php(`$GLOBALS['wpdb']->query( 'CREATE TABLE wp_actionscheduler_actions (hook varchar(20))' );`)
    await site.plugin(`add_action( 'init', fn () => $GLOBALS['wpdb']->get_var( 'SELECT COUNT(*) FROM wp_actionscheduler_actions' ) );`)
    await site.get(POST)
    expect(await entriesOf(site, () => site.php(`$GLOBALS['wpdb']->insert( 'wp_actionscheduler_actions', array( 'hook' => 'job' ) );`))).toEqual([])
  })

  // HyperDB and LudicrousDB have these methods.
  test.each(['send_reads_to_masters', 'send_reads_to_primaries'])('the front end reads from the primary of a drop-in with %s()', async (method) => {
    await site.php(`global $wpdb;
      foreach ( array( 'posts', 'options' ) as $name ) $wpdb->query( "CREATE OR REPLACE TABLE lagging_$name SELECT * FROM wp_$name" );`)
    const file = join(site.wordpress.wordpressDir, 'wp-content/db.php')
    onTestFinished(() => rm(file))
    await writeFile(file, `<?php $wpdb = new class( DB_USER, DB_PASSWORD, DB_NAME, DB_HOST ) extends wpdb {
      public $is_primary = false;
      function ${method}() { $this->is_primary = true; }
      function query( $sql ) {
        $this->is_primary = $this->is_primary || ! wp_using_themes();
        return parent::query( $this->is_primary || ! preg_match( '/^\\s*SELECT/', $sql ) ? $sql : preg_replace( '/wp_(posts|options)/', 'lagging_$1', $sql ) );
      } };`)
    await site.php(`${HELPERS} $update( 'the-last-ferry', array( 'post_title' => "Post $args" ) ); update_option( 'blogname', "Site $args" );`, method)
    expect((await send(site.wordpress.url, OTHER)).text).not.toContain(method)
    expect(/<title>(.*?)</.exec((await site.get(OTHER)).text)[1]).toMatch(new RegExp(`Post ${method}.*Site ${method}`))
  })
})
