<?php
/**
 * The purges of one request.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Followers;
use Platen\Core\Network;
use Platen\Core\Quiet_Sql;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;

/**
 * Gathers the tags of a request's changes. When it ends, they go into the journal and out in one webhook.
 */
final class Purges {

	/**
	 * Fires when the request has ended, for changes that can be judged only then. It is not public.
	 */
	public const LAST_CALL_ACTION = 'platen_internal_last_call';

	/**
	 * Fires after the request's purges have been sent. It is not public.
	 */
	public const DELIVERED_ACTION = 'platen_internal_delivered';

	/**
	 * With more tags, a webhook could pass the front end's limit on its size, so everything is purged.
	 */
	private const MAX_TAGS = 5000;

	private const MAX_CAUSES = 3;

	private const FATAL_ERRORS = E_ERROR | E_PARSE | E_CORE_ERROR | E_COMPILE_ERROR | E_USER_ERROR | E_RECOVERABLE_ERROR;

	/**
	 * Seconds after which a long request, such as an import, closes its entry and opens another.
	 */
	private const RENEW_AFTER = 10;

	private static ?self $current = null;

	private Journal $journal;

	/**
	 * Gives the Unix time.
	 *
	 * @var callable(): int
	 */
	private $clock;

	/**
	 * The tags since the entry was opened, as keys.
	 *
	 * @var array<string, true>
	 */
	private array $tags = array();

	/**
	 * The tags of the entry before. Some hooks fire ahead of their write, so these are purged once more.
	 *
	 * @var array<string, true>
	 */
	private array $earlier = array();

	/**
	 * What changed, as keys.
	 *
	 * @var array<string, true>
	 */
	private array $causes = array();

	/**
	 * The sites that may have something to judge when the request ends, as keys.
	 *
	 * @var array<int, true>
	 */
	private array $sites = array();

	/**
	 * The sites whose journals have something to deliver, each with the tags that could not be journaled.
	 *
	 * @var array<int, string[]>
	 */
	private array $undelivered = array();

	private int $entry = 0;

	private int $opened = 0;

	private bool $has_renewed = false;

	/**
	 * Whether an entry has been opened.
	 */
	private bool $has_written = false;

	/**
	 * Whether finish() has yet to run.
	 */
	private bool $is_due = false;

	/**
	 * The purges of this request.
	 */
	public static function current(): self {
		return self::$current ??= new self( Journal::of( Network::journal_site( Site_Scope::own() ) ), 'time' );
	}

	public function __construct( Journal $journal, callable $clock ) {
		$this->journal = $journal;
		$this->clock   = $clock;
	}

	public function register(): void {
		add_filter( 'query', array( $this, 'before_query' ) );
	}

	/**
	 * Any query shows that the request still lives.
	 *
	 * @param mixed $sql Passed through.
	 * @return mixed
	 */
	public function before_query( $sql ) {
		if ( $this->entry && is_string( $sql ) && ! Quiet_Sql::is_running() && ! Quiet_Sql::must_wait( $sql ) ) {
			$this->renew();
		}
		return $sql;
	}

	/**
	 * Notes in the journal that this request is writing, in case PHP dies before it can say what.
	 */
	public function open_entry(): void {
		$this->sites[ Site_Scope::current() ] = true;
		$this->renew();
		if ( $this->opened || ! Followers::exist() ) {
			return;
		}
		$this->opened      = ( $this->clock )();
		$this->entry       = $this->journal->open();
		$this->has_written = true;
		$this->finish_later();
	}

	/**
	 * Sees to it that LAST_CALL_ACTION fires. That alone costs no entry.
	 */
	public function finish_later(): void {
		$this->sites[ Site_Scope::current() ] = true;
		if ( ! $this->is_due && Followers::exist() ) {
			$this->is_due = true;
			ignore_user_abort( true );
			// The second registration queues behind every other shutdown function, any of which may write.
			register_shutdown_function( 'register_shutdown_function', array( $this, 'finish' ) );
		}
	}

	/**
	 * Closes an entry that has been open for a while. Another follows unless the request has stopped changing things.
	 */
	private function renew(): void {
		if ( $this->entry && ( $this->clock )() - $this->opened >= self::RENEW_AFTER ) {
			$this->opened      = ( $this->clock )();
			$this->has_renewed = true;
			$this->close( $this->tags ? $this->journal->open() : 0 );
			$this->opened = $this->entry ? $this->opened : 0;
		}
	}

	/**
	 * Queues tags.
	 *
	 * @param string[] $tags  The tags.
	 * @param string   $cause What changed, in a few words of plain text.
	 */
	public function add( array $tags, string $cause = '' ): void {
		if ( ! $tags ) {
			return;
		}
		$this->open_entry();
		if ( '' !== $cause && count( $this->causes ) <= self::MAX_CAUSES ) {
			$this->causes[ $cause ] = true;
		}
		$this->tags += array_fill_keys( is_multisite() ? Site_Purges::mark( $tags ) : $tags, true );
		if ( isset( $this->tags[ Tags::ALL ] ) || count( $this->tags ) > self::MAX_TAGS ) {
			$coarse     = is_multisite() && ! isset( $this->tags[ Tags::ALL ] ) ? Site_Purges::coarsen( array_keys( $this->tags ) ) : array( Tags::ALL );
			$this->tags = array_fill_keys( $coarse, true );
		}
	}

	/**
	 * The tags that are queued.
	 *
	 * @return string[]
	 */
	public function pending(): array {
		return array_keys( $this->tags + $this->earlier );
	}

	/**
	 * Ends the entry and delivers it.
	 *
	 * @param bool $is_last Whether the response may be ended first.
	 */
	public function finish( bool $is_last = true ): void {
		if ( ! $this->is_due ) {
			return;
		}
		try {
			if ( $this->has_written && ( error_get_last()['type'] ?? 0 ) & self::FATAL_ERRORS ) {
				// It may have come between a write and its hook.
				$this->on_each_site( fn () => $this->add( array( Tags::ALL ), __( 'A save did not finish', 'platen' ) ) );
			}
			if ( $this->has_renewed && defined( 'WP_IMPORTING' ) ) {
				// The importer ends by correcting its posts in SQL, and the first of them may be cached by then.
				$this->add( array( Tags::ALL ), __( 'An import', 'platen' ) );
			}
			// The last statement's outcome may bring in another site.
			is_multisite() && do_action( self::LAST_CALL_ACTION );
			$this->on_each_site( static fn () => do_action( self::LAST_CALL_ACTION ) );
			$this->has_written && $this->close( 0 );
			list( $undelivered, $this->undelivered, $this->sites ) = array( $this->undelivered, array(), array() );
			// Delivering writes too, so this may run once more.
			list( $this->earlier, $this->opened, $this->is_due, $this->has_written, $this->has_renewed ) = array( array(), 0, false, false, false );
			$timeout = $undelivered && $is_last ? ( self::release_client() ? Webhook::TIMEOUT : Webhook::TIMEOUT_ATTACHED ) : null;
			foreach ( $undelivered as $site => $unjournaled ) {
				$deliver = static function () use ( $site, $timeout, $unjournaled ): void {
					Network::knows_targets_of( $site ) && Delivery::send( $timeout, $unjournaled );
					do_action( self::DELIVERED_ACTION );
				};
				Site_Scope::on( $site, $deliver );
			}
		} catch ( \Throwable $error ) {
			error_log( 'Platen could not purge the front end. ' . $error->getMessage() );
		}
	}

	private function on_each_site( callable $callback ): void {
		foreach ( array_filter( array_keys( $this->sites ), array( Site_Scope::class, 'exists' ) ) as $site ) {
			Site_Scope::on( $site, $callback );
		}
	}

	/**
	 * Closes the entry. On a network, other sites' journals may get one too.
	 *
	 * @param int $next The entry that follows it, or 0.
	 */
	private function close( int $next ): void {
		$causes = array_keys( $this->causes );
		$cause  = implode( ', ', array_slice( $causes, 0, self::MAX_CAUSES ) ) . ( count( $causes ) > self::MAX_CAUSES ? ', …' : '' );
		$tags   = $this->pending();

		list( $entry, $this->entry, $this->earlier, $this->tags, $this->causes ) = array( $this->entry, $next, $this->tags, array(), array() );

		$filter   = static fn ( array $some ): array => self::filter( $some );
		$journals = $tags ? ( is_multisite() ? Site_Purges::by_journal( $tags, $filter ) : array( $this->journal->site => $filter( $tags ) ) ) : array();
		foreach ( $journals + array( $this->journal->site => array() ) as $site => $own ) {
			// A site's screen does not name other sites' posts and editors.
			$is_told = $site === $this->journal->site || isset( $this->sites[ $site ] ) || ( Network::is_claimed() && is_main_site( $site ) );
			Site_Scope::on( $site, fn () => $this->write( Journal::of( $site ), $site === $this->journal->site ? $entry : 0, $own, $is_told ? $cause : null ) );
		}
	}

	/**
	 * The tags that a site's own code leaves of some.
	 *
	 * @param string[] $tags The tags.
	 * @return string[]
	 */
	private static function filter( array $tags ): array {
		/**
		 * Filters the tags that a request purges.
		 *
		 * @param string[] $tags The tags.
		 */
		$tags = Tags::clean( apply_filters( 'platen_purge_tags', $tags ) );
		return in_array( Tags::ALL, $tags, true ) || count( $tags ) > self::MAX_TAGS ? array( Tags::ALL ) : $tags;
	}

	/**
	 * Gives an entry its tags.
	 *
	 * @param Journal  $journal Its journal.
	 * @param int      $entry   The entry, or 0 for a new one.
	 * @param string[] $tags    The tags.
	 * @param ?string  $cause   What changed, or null for a change on another site.
	 */
	private function write( Journal $journal, int $entry, array $tags, ?string $cause ): void {
		$tags && do_action( Journal::EDIT_ACTION );
		$is_journaled = $journal->close( $entry, $tags, $cause );
		if ( $tags ) {
			$this->undelivered[ $journal->site ] = array_merge( $this->undelivered[ $journal->site ] ?? array(), $is_journaled ? array() : $tags );
		}
		if ( ! $is_journaled ) {
			error_log( 'Platen cannot write its journal, so a webhook that fails is not sent again. ' . $journal->table->error() );
		}
	}

	/**
	 * Ends the HTTP response where the server can, so that nobody waits for the webhook.
	 */
	private static function release_client(): bool {
		foreach ( array( 'fastcgi_finish_request', 'litespeed_finish_request' ) as $finish ) {
			if ( function_exists( $finish ) ) {
				// A plugin's session would hold up the editor's next request.
				function_exists( 'session_write_close' ) && session_write_close();
				$finish();
				return true;
			}
		}
		return false;
	}
}
