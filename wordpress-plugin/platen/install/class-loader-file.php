<?php
/**
 * The must-use loader of an uploaded copy.
 *
 * @package Platen
 */

namespace Platen\Install;

/**
 * Platen has to start before other plugins do, and only a file in mu-plugins/ can see to that.
 */
final class Loader_File {

	private const NAME = '0-platen-loader.php';

	private string $source;

	private string $target;

	/**
	 * Takes the folder of the plugin's main file.
	 */
	public function __construct( string $folder ) {
		$this->source = "$folder/platen/install/" . self::NAME;
		$this->target = WPMU_PLUGIN_DIR . '/' . self::NAME;
	}

	public function is_current(): bool {
		return is_file( $this->target ) && is_readable( $this->target ) && file_get_contents( $this->target ) === file_get_contents( $this->source );
	}

	/**
	 * Puts it in place, or brings it up to date.
	 *
	 * @return string Why that cannot be done and what to do, or ''.
	 */
	public function place(): string {
		$cause = $this->is_current() ? '' : $this->write();
		if ( '' === $cause ) {
			return '';
		}
		/* translators: 1: a file, 2: a folder. */
		return "$cause " . sprintf( __( 'Correct that, or copy %1$s into %2$s yourself.', 'platen' ), $this->source, WPMU_PLUGIN_DIR );
	}

	/**
	 * One that has to stay does no harm, as it starts only an active plugin.
	 */
	public function remove(): void {
		if ( is_file( $this->target ) && wp_is_file_mod_allowed( 'platen_loader' ) ) {
			self::attempt( fn (): bool => unlink( $this->target ) );
		}
	}

	private function write(): string {
		if ( ! wp_is_file_mod_allowed( 'platen_loader' ) ) {
			return __( 'This site forbids changes to its files, with DISALLOW_FILE_MODS or the filter file_mod_allowed.', 'platen' );
		}
		$error = self::attempt( static fn (): bool => is_dir( WPMU_PLUGIN_DIR ) || mkdir( WPMU_PLUGIN_DIR, fileperms( WP_CONTENT_DIR ) & 0777, true ) );
		if ( '' !== $error ) {
			/* translators: 1: a folder, 2: an error of PHP's. */
			return sprintf( __( 'PHP cannot create the folder %1$s (%2$s).', 'platen' ), WPMU_PLUGIN_DIR, $error );
		}

		// Every request runs the loader, so none may find half of it.
		$aside = WPMU_PLUGIN_DIR . '/.' . uniqid( 'platen-', true );
		$error = self::attempt( fn (): bool => copy( $this->source, $aside ) && rename( $aside, $this->target ) );
		if ( '' !== $error ) {
			self::attempt( static fn (): bool => unlink( $aside ) );
			/* translators: 1: a file, 2: an error of PHP's. */
			return sprintf( __( 'PHP cannot write %1$s (%2$s).', 'platen' ), $this->target, $error );
		}
		self::attempt( fn (): bool => function_exists( 'opcache_invalidate' ) && opcache_invalidate( $this->target, true ) );
		return '';
	}

	/**
	 * Runs some file functions.
	 *
	 * @return string The reason that PHP gives for their failure, or ''.
	 */
	private static function attempt( callable $work ): string {
		$reason = '?';
		set_error_handler(
			static function ( int $level, string $message ) use ( &$reason ): bool {
				$reason = (string) preg_replace( '/^.*: /s', '', $message );
				return true;
			}
		);
		try {
			return $work() ? '' : $reason;
		} finally {
			restore_error_handler();
		}
	}
}
