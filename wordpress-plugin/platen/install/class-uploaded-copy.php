<?php
/**
 * Platen in wp-content/plugins/.
 *
 * @package Platen
 */

namespace Platen\Install;

use Platen\Admin\Admin_Page;
use Platen\Changes\Changes;
use Platen\Core\Owners;

/**
 * Activating, updating, deactivating and deleting a copy that came through Upload Plugin.
 * Another copy of another version may be the one that runs, so only that one may use classes outside this folder.
 */
final class Uploaded_Copy {

	/**
	 * The plugin's main file, and what WordPress calls it.
	 */
	private string $file;

	private string $name;

	/**
	 * Loads Platen from this copy.
	 */
	private \Closure $start;

	private Loader_File $loader;

	public function __construct( string $file, \Closure $start ) {
		$this->file   = $file;
		$this->name   = plugin_basename( $file );
		$this->start  = $start;
		$this->loader = new Loader_File( dirname( $file ) );
	}

	public function register(): void {
		if ( $this->is_early() && ! self::running_folder() ) {
			( $this->start )();
		}
		register_activation_hook( $this->file, array( $this, 'activate' ) );
		register_deactivation_hook( $this->file, array( $this, 'deactivate' ) );

		// To activate or delete a plugin, WordPress includes it after the others.
		if ( did_action( 'plugins_loaded' ) ) {
			return;
		}
		add_action( self::running_folder() ? 'admin_init' : 'init', array( $this, 'mend' ) );
		add_action( is_network_admin() ? 'network_admin_notices' : 'admin_notices', array( $this, 'show_notice' ) );
		add_filter( "plugin_action_links_$this->name", array( $this, 'add_link' ) );
		add_filter( "network_admin_plugin_action_links_$this->name", array( $this, 'add_link' ) );
		add_filter( 'upgrader_source_selection', array( $this, 'prepare_update' ), 10, 2 );
		add_action( 'delete_plugin', array( $this, 'load_classes' ) );
	}

	public function activate(): void {
		// An uninstall.php would be run as a must-use plugin where the same zip is unpacked in mu-plugins/.
		register_uninstall_hook( $this->file, array( self::class, 'uninstall' ) );
		$problem = $this->mend();
		if ( '' !== $problem && defined( 'WP_CLI' ) && WP_CLI ) {
			\WP_CLI::warning( $problem );
		}
	}

	/**
	 * Puts the loader in place, which a deploy may also have removed.
	 *
	 * @return string Why this copy does not run, or ''.
	 */
	public function mend(): string {
		$running = self::running_folder();
		if ( $running && ! $this->is_running() ) {
			// The loader gives way only to a copy in that place, and takes over once that has gone.
			is_file( WPMU_PLUGIN_DIR . '/platen.php' ) && $this->loader->place();
			return $this->describe_other( $running );
		}

		$had_loader = $this->loader->is_current();
		$problem    = $this->loader->place();
		if ( $running ) {
			return '';
		}
		if ( '' !== $problem ) {
			return __( 'Platen is not running, because it cannot put its loader into the must-use plugins’ folder.', 'platen' ) . " $problem";
		}
		if ( $had_loader && ! doing_action( "activate_$this->name" ) ) {
			return $this->describe_unused_loader();
		}
		// Nothing has followed the edits until now. A request of the front end's cannot be taken up halfway.
		if ( ! isset( $_GET['_platen'] ) && ! isset( $_SERVER['HTTP_X_PLATEN_RELAY'] ) ) {
			( $this->start )();
			Changes::purge_every_site( __( 'Platen has started', 'platen' ) );
		}
		return '';
	}

	public function deactivate(): void {
		if ( ! self::other_files( $this->file, true ) ) {
			$this->loader->remove();
		}
		if ( $this->is_running() ) {
			$this->load_classes();
			self::at_very_end( array( Stored_Data::class, 'unschedule' ) );
		}
	}

	/**
	 * Deletes the data too, unless another copy has a use for it. WordPress has stored this method's name, so it has to stay.
	 */
	public static function uninstall(): void {
		$file    = (string) realpath( WP_PLUGIN_DIR . '/' . substr( current_action(), strlen( 'uninstall_' ) ) );
		$running = self::running_folder();
		if ( ! self::other_files( $file, true ) ) {
			( new Loader_File( dirname( $file ) ) )->remove();
		}
		if ( self::other_files( $file, false ) || ( $running && dirname( $file ) !== $running ) ) {
			return;
		}
		class_exists( Stored_Data::class, false ) || require dirname( $file ) . '/platen/install/class-stored-data.php';
		if ( ! $running ) {
			Stored_Data::delete();
			return;
		}
		// WP-CLI can deactivate and delete in one go. Platen has yet to deliver the first, and must not journal the second.
		self::at_very_end( static fn () => self::unhook() );
		self::at_very_end( array( Stored_Data::class, 'delete' ) );
	}

	public function show_notice(): void {
		$may_act = current_user_can( is_multisite() ? 'manage_network_plugins' : 'activate_plugins' );
		// Beside another copy, Platen works. So that is said only where plugins are managed.
		$problem = $may_act && ( ! self::running_folder() || 'plugins.php' === $GLOBALS['pagenow'] ) ? $this->mend() : '';
		if ( '' !== $problem ) {
			$level = self::running_folder() ? 'warning' : 'error';
			printf( '<div id="platen-install" class="notice notice-%s"><p>%s</p></div>', $level, esc_html( $problem ) );
		}
	}

	/**
	 * Adds a link to the plugin's row.
	 *
	 * @param mixed $links The row's links.
	 */
	public function add_link( $links ): array {
		if ( ! $this->is_running() ) {
			return (array) $links;
		}
		$url = is_network_admin() ? Admin_Page::network_url() : Admin_Page::url();
		return array( 'settings' => sprintf( '<a href="%s">%s</a>', esc_url( $url ), esc_html__( 'Settings', 'platen' ) ) ) + (array) $links;
	}

	/**
	 * Makes an uploaded Platen replace this one. WordPress would put a zip of another name, such as platen-1.zip, beside it.
	 *
	 * @param mixed $source   The folder that is to be installed, or an error.
	 * @param mixed $unpacked The folder into which the zip was unpacked.
	 * @return mixed
	 */
	public function prepare_update( $source, $unpacked = '' ) {
		global $wp_filesystem;

		if ( ! is_string( $source ) || ! $wp_filesystem->exists( "{$source}platen.php" ) || ! $wp_filesystem->exists( "{$source}platen/autoload.php" ) ) {
			return $source;
		}
		$this->load_classes();
		$folder = dirname( $this->name );
		if ( basename( $source ) === $folder ) {
			return $source;
		}
		// It ends up within the unpacked folder, which WordPress deletes afterwards.
		$unpacked = untrailingslashit( $unpacked );
		$aside    = $unpacked . uniqid( '-' );
		$is_moved = $wp_filesystem->move( untrailingslashit( $source ), $aside )
			&& ( $wp_filesystem->is_dir( $unpacked ) || $wp_filesystem->mkdir( $unpacked ) )
			&& $wp_filesystem->move( $aside, "$unpacked/$folder" );
		/* translators: %s: the name of a file. */
		$advice = sprintf( __( 'Rename the zip to %s, and upload it again.', 'platen' ), "$folder.zip" );
		return $is_moved ? "$unpacked/$folder/" : new \WP_Error( 'platen_not_moved', $advice );
	}

	/**
	 * Loads what this request may need to journal and deliver its changes, before those files are replaced or deleted.
	 */
	public function load_classes(): void {
		$folders = $this->is_running() ? array( 'sql', 'core', 'tagging', 'journal', 'content', 'changes', 'builds' ) : array();
		foreach ( $folders as $folder ) {
			// Watched_Cache extends a class that is made at run time.
			foreach ( preg_grep( '/^class-(?!watched-cache\.)/', (array) scandir( dirname( $this->file ) . "/platen/$folder" ) ) as $name ) {
				class_exists( "Platen\\$folder\\" . strtr( substr( $name, strlen( 'class-' ), -strlen( '.php' ) ), '-', '_' ) );
			}
		}
	}

	private function describe_other( string $folder ): string {
		$version = get_file_data( "$folder/platen.php", array( 'Version' ) )[0];
		/* translators: 1: a version number, 2: a folder. */
		$text = __( 'Platen %1$s runs from %2$s, so the uploaded copy stays idle.', 'platen' );
		$next = realpath( WPMU_PLUGIN_DIR ) === $folder
			? __( 'To use the uploaded one, delete platen.php there, and then 0-platen.php and the folder platen.', 'platen' )
			: __( 'To use the uploaded one, remove the other.', 'platen' );
		return sprintf( $text, $version, $folder ) . " $next " . __( 'The settings stay, whichever copy you remove.', 'platen' );
	}

	private function describe_unused_loader(): string {
		if ( is_multisite() && ! $this->is_active_for_network() ) {
			return __( 'Platen is not running, because it is active on this site only. Activate it for the whole network.', 'platen' );
		}
		/* translators: %s: a folder. */
		$text = __( 'Platen is not running, as its loader has not started it. Check that WordPress loads %s, and that no platen.php is there.', 'platen' );
		return sprintf( $text, WPMU_PLUGIN_DIR );
	}

	/**
	 * Whether the loader, or a must-use file of the site's own, has included it. WordPress does that too late for Platen to follow a visit.
	 */
	private function is_early(): bool {
		// A network's plugins are included before `muplugins_loaded` too.
		return apply_filters( 'platen_internal_is_early', false ) || ! ( did_action( 'muplugins_loaded' ) || $this->is_active_for_network() );
	}

	private function is_active_for_network(): bool {
		return is_multisite() && isset( get_site_option( 'active_sitewide_plugins', array() )[ $this->name ] );
	}

	private function is_running(): bool {
		return dirname( $this->file ) === self::running_folder();
	}

	/**
	 * The folder of the main file of the copy that runs, or ''.
	 */
	private static function running_folder(): string {
		return function_exists( 'platen_tag' ) ? dirname( ( new \ReflectionFunction( 'platen_tag' ) )->getFileName(), 2 ) : '';
	}

	/**
	 * The main files of the other uploaded copies.
	 *
	 * @return string[]
	 */
	private static function other_files( string $own, bool $only_active ): array {
		$counts = static fn ( string $name ): bool => 'platen.php' === basename( $name )
			&& is_file( WP_PLUGIN_DIR . '/' . dirname( $name ) . '/platen/autoload.php' )
			&& realpath( WP_PLUGIN_DIR . "/$name" ) !== $own
			&& ( ! $only_active || is_plugin_active( $name ) );
		return array_filter( array_keys( get_plugins() ), $counts );
	}

	private static function unhook(): void {
		foreach ( $GLOBALS['wp_filter'] as $name => $hook ) {
			foreach ( $hook->callbacks as $priority => $entries ) {
				foreach ( array_column( $entries, 'function' ) as $callback ) {
					Owners::PLATEN === Owners::of_callback( $callback ) && remove_filter( $name, $callback, $priority );
				}
			}
		}
	}

	/**
	 * Runs a callback after Platen has ended the request's entry, which it does in the second round of shutdown functions.
	 */
	private static function at_very_end( callable $callback ): void {
		register_shutdown_function( 'register_shutdown_function', 'register_shutdown_function', 'register_shutdown_function', $callback );
	}
}
