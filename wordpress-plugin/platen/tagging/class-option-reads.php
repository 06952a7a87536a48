<?php
/**
 * The options that an answer reads.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Cache_Watch;
use Platen\Core\Quiet_Sql;

/**
 * An option that is read while plugins load may shape any answer, so it gets no tag: a change to it purges
 * everything. That also keeps the hundreds of them out of each answer's tags.
 */
final class Option_Reads {

	private Cached_Reads $cached;

	private bool $is_loading = true;

	/**
	 * The tags of each option that has been read.
	 *
	 * @var array<string, string[]>
	 */
	private array $tags = array();

	/**
	 * The options that no answer had read before.
	 *
	 * @var string[]
	 */
	private array $new = array();

	public function __construct( Cached_Reads $cached ) {
		$this->cached = $cached;
	}

	public function register(): void {
		$this->is_loading = ! did_action( 'wp_loaded' );
		add_filter( 'pre_option', \Closure::fromCallable( array( $this, 'read' ) ), PHP_INT_MAX, 2 );
		add_action( 'wp_loaded', array( $this, 'end_loading' ), PHP_INT_MAX );
		if ( is_multisite() ) {
			// A network's options have no filter in common, and are cached as `network:name`.
			Cache_Watch::current()->readers['site-options'][] = fn ( $key ) => $this->read( null, explode( ':', (string) $key, 2 )[1] ?? '', '0::' );
		}
	}

	public function end_loading(): void {
		$this->is_loading = false;
		unset( Recorder::current()->seen['option'], Recorder::current()->seen['0::option'] );
	}

	/**
	 * Records an option.
	 *
	 * @param mixed  $value Passed through.
	 * @param mixed  $name  Its name.
	 * @param string $scope What its tag starts with, if it is a network's.
	 * @return mixed
	 */
	public function read( $value = null, $name = '', string $scope = '' ) {
		$recording = Recorder::current();
		if ( isset( $recording->seen[ "{$scope}option" ][ $name ] ) ) {
			return $value;
		}
		$recording->seen[ "{$scope}option" ][ $name ] = true;

		$name = (string) $name;
		if ( Source_Tags::transient_in( $name ) ) {
			$this->cached->option( $name );
			return $value;
		}
		$this->tags[ $name ] ??= Option_Tags::of( $name );
		if ( $this->tags[ $name ] && Read_Names::current()->note( $this->is_loading ? 'boot' : 'option', $name ) ) {
			$this->new[] = $name;
		}
		Recorder::add( $this->is_loading ? array() : ( '' === $scope ? $this->tags[ $name ] : preg_replace( '/^/', $scope, $this->tags[ $name ] ) ) );
		return $value;
	}

	/**
	 * Whether an option that was new has changed since WordPress loaded it. Its writer could not know that it had to purge.
	 */
	public function were_overtaken(): bool {
		global $wpdb;

		if ( ! $this->new ) {
			return false;
		}
		$sql     = "SELECT option_name, option_value FROM $wpdb->options WHERE option_name IN (" . implode( ',', array_fill( 0, count( $this->new ), '%s' ) ) . ')';
		$stored  = array_column( Quiet_Sql::run( $sql, ...$this->new )['rows'], 'option_value', 'option_name' );
		$loaded  = wp_load_alloptions();
		$missing = (array) wp_cache_get( 'notoptions', 'options' );
		foreach ( $this->new as $name ) {
			$seen = $loaded[ $name ] ?? wp_cache_get( $name, 'options' );
			if ( false === $seen ? isset( $missing[ $name ], $stored[ $name ] ) : is_scalar( $seen ) && (string) $seen !== ( $stored[ $name ] ?? null ) ) {
				return true;
			}
		}
		return false;
	}
}
