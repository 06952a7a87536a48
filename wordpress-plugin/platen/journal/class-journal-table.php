<?php
/**
 * The journal's table.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Quiet_Sql;
use Platen\Core\Site_Scope;

/**
 * Creates one site's table when it is first needed, and runs statements on it.
 */
final class Journal_Table {

	public const SCHEMA = 1;

	private const SCHEMA_OPTION = 'platen_schema';

	public string $name;

	/**
	 * Gets whether the table was there already.
	 *
	 * @var callable(bool): void
	 */
	private $on_install;

	private int $site;

	private bool $has_installed = false;

	private string $error = '';

	public function __construct( int $site, callable $on_install ) {
		$this->site       = $site;
		$this->name       = ( is_multisite() ? $GLOBALS['wpdb']->get_blog_prefix( $site ) : $GLOBALS['wpdb']->prefix ) . 'platen_journal';
		$this->on_install = $on_install;
	}

	/**
	 * Why the last statement failed, or ''.
	 */
	public function error(): string {
		return $this->error;
	}

	/**
	 * Runs a statement, in which `{journal}` is the table. It fails quietly: see error().
	 *
	 * @param string     $sql     The statement.
	 * @param int|string ...$args The values of its placeholders.
	 * @return array{rows: object[], affected: int, id: int}
	 */
	public function run( string $sql, ...$args ): array {
		$sql = str_replace( '{journal}', $this->name, $sql );
		// Another site's table is taken on trust, which spares a switch.
		if ( get_current_blog_id() === $this->site && (int) get_option( self::SCHEMA_OPTION ) < self::SCHEMA ) {
			Quiet_Sql::around( fn () => $this->install() );
		}
		$result = Quiet_Sql::run( $sql, ...$args );
		// A restore or a clean-up tool may have dropped the table.
		if ( '' !== $result['error'] && ! $this->has_installed && ! $this->exists() ) {
			Quiet_Sql::around( fn () => $this->install() );
			$result = Quiet_Sql::run( $sql, ...$args );
		}
		$this->error = $result['error'];
		return $result;
	}

	private function exists(): bool {
		return '' === Quiet_Sql::run( "SELECT 1 FROM $this->name LIMIT 1" )['error'];
	}

	private function install(): void {
		global $wpdb;

		if ( $this->has_installed ) {
			return;
		}
		$this->has_installed = true;
		$is_left_over = $this->exists();

		$created = $wpdb->query(
			"CREATE TABLE IF NOT EXISTS $this->name (
				id bigint(20) unsigned NOT NULL AUTO_INCREMENT,
				uid char(16) NOT NULL,
				created bigint(20) unsigned NOT NULL,
				state varchar(10) NOT NULL,
				tags longtext NOT NULL,
				cause text NOT NULL,
				source varchar(20) NOT NULL,
				user_id bigint(20) unsigned NOT NULL,
				acknowledged text NOT NULL,
				PRIMARY KEY (id),
				KEY state (state)
			) " . $wpdb->get_charset_collate()
		);
		if ( false !== $created ) {
			Site_Scope::on( $this->site, static fn () => update_option( self::SCHEMA_OPTION, self::SCHEMA ) );
			( $this->on_install )( $is_left_over );
		}
	}
}
