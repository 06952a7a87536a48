<?php
/**
 * Running the hooks of a theme's page.
 *
 * @package Platen
 */

namespace Platen\Additions;

use Platen\Core\Owners;

/**
 * Runs a hook without the theme's callbacks, and tells whose output is whose. A callback that throws or exits loses
 * its own part. Output is marked in the stream, as plugins open buffers in one callback and close them in another.
 */
final class Hook_Runner {

	/**
	 * Stands for the owner while WordPress prints the queues that Handles has sifted, or its script modules.
	 */
	public const QUEUES  = 'queues';
	public const MODULES = 'modules';

	public const ACTIONS = array(
		'wp_head',
		'wp_body_open',
		'wp_footer',
		'wp_enqueue_scripts',
		'enqueue_block_assets',
		'wp_print_styles',
		'wp_print_scripts',
		'wp_print_footer_scripts',
	);

	private const FILTERS = array( 'body_class', 'script_loader_tag', 'style_loader_tag', 'wp_resource_hints', 'wp_preload_resources' );

	/**
	 * WordPress's callbacks that print on behalf of plugins. Its others on `wp_head` print what Platen has itself, or has no use for.
	 */
	private const PRINTS_QUEUES = '/^(wp_(enqueue_scripts|print_(styles|(head|footer)_scripts)|resource_hints|preload_resources)|_wp_footer_scripts)$/';

	/**
	 * WordPress's callbacks for the theme's look, the admin bar and emoji, and for the CSS that Block_Styles gathers.
	 */
	private const NOT_RUN = '/admin_bar|emoji|skip_link|speculation|Duotone|(global|stored|classic_theme|variation|inline)_styles|custom_css/';

	/**
	 * Hears of each callback that has run, as `( $owner )`.
	 *
	 * @var callable
	 */
	private $after;

	private Policy $policy;

	private Output $output;

	/**
	 * The callbacks that are running, the innermost last, each as its key and its owner.
	 *
	 * @var array<array{string, string}>
	 */
	private array $running = array();

	/**
	 * The keys of those that have ended in the hook in hand, which is run again after an exit.
	 *
	 * @var array<string, true>
	 */
	private array $ended = array();

	/**
	 * The keys of those not to run.
	 *
	 * @var array<string, true>
	 */
	private array $skipped = array();

	/**
	 * Each hook's callbacks, as they were last left here.
	 *
	 * @var array<string, array>
	 */
	private array $wrapped = array();

	private \SplObjectStorage $wrappers;

	public function __construct( Policy $policy, Output $output, callable $after ) {
		$this->policy   = $policy;
		$this->output   = $output;
		$this->after    = $after;
		$this->wrappers = new \SplObjectStorage();
	}

	/**
	 * Runs a callback that fires one of the hooks.
	 */
	public function run( callable $fire ): void {
		array_map( array( $this, 'wrap' ), array_merge( self::ACTIONS, self::FILTERS ) );
		$fire();
		$this->ended = array();
	}

	/**
	 * Whether the request has ended within a callback.
	 */
	public function is_interrupted(): bool {
		return (bool) $this->running;
	}

	/**
	 * Gets ready to run the hook again, from after the callback that exited.
	 */
	public function recover(): void {
		list( $key, $owner ) = end( $this->running );
		$this->fail( $key, $owner, 'It ended the request.' );
		$this->skipped += $this->ended;
		$this->running  = array();

		$GLOBALS['wp_current_filter'] = array();
	}

	/**
	 * Puts a wrapper in the place of each new callback. Its key stays, so remove_action() still finds it.
	 */
	private function wrap( string $hook ): void {
		$registry = $GLOBALS['wp_filter'][ $hook ] ?? null;
		if ( ! $registry || $registry->callbacks === ( $this->wrapped[ $hook ] ?? null ) ) {
			return;
		}
		foreach ( $registry->callbacks as $priority => $entries ) {
			foreach ( $entries as $id => list( 'function' => $callback ) ) {
				if ( ! $callback instanceof \Closure || ! isset( $this->wrappers[ $callback ] ) ) {
					$wrapper = fn ( ...$args ) => $this->call( $hook, "$hook $priority $id", $callback, $args );

					$this->wrappers[ $wrapper ]                          = true;
					$registry->callbacks[ $priority ][ $id ]['function'] = $wrapper;
				}
			}
		}
		$this->wrapped[ $hook ] = $registry->callbacks;
	}

	/**
	 * Calls one callback.
	 *
	 * @param string       $hook     The hook.
	 * @param string       $key      What tells it from others.
	 * @param mixed        $callback The callback.
	 * @param array<mixed> $args     Its arguments.
	 * @return mixed
	 */
	private function call( string $hook, string $key, $callback, array $args ) {
		$is_action = in_array( $hook, self::ACTIONS, true );
		$owner     = isset( $this->skipped[ $key ] ) ? null : $this->owner_to_run( $hook, $callback );
		$result    = $args[0] ?? null;
		if ( null === $owner ) {
			return $result;
		}

		$filters         = $GLOBALS['wp_current_filter'];
		$outer           = $this->running ? end( $this->running )[1] : '';
		$this->running[] = array( $key, $owner );
		$is_action && $this->output->begin_part( $owner );
		try {
			$result = $callback( ...$args );
		} catch ( \Throwable $error ) {
			$GLOBALS['wp_current_filter'] = $filters;
			$this->fail( $key, $owner, $error->getMessage() );
		}
		array_pop( $this->running );
		if ( $is_action ) {
			$this->ended[ $key ] = true;
			$this->output->begin_part( $outer );
			( $this->after )( $owner );
			array_map( array( $this, 'wrap' ), self::ACTIONS );
		}
		return $result;
	}

	/**
	 * The owner of a callback, or null if it is not to run.
	 *
	 * @param string $hook     The hook.
	 * @param mixed  $callback The callback.
	 */
	private function owner_to_run( string $hook, $callback ): ?string {
		$owner = Owners::of_callback( $callback );
		if ( Owners::WORDPRESS !== $owner ) {
			$is_off = in_array( $hook, self::FILTERS, true ) && Owners::PLATEN !== $owner && ! $this->policy->allows( $owner );
			return $is_off || Owners::is_theme( $owner ) ? null : $owner;
		}
		is_callable( $callback, true, $name );
		if ( str_starts_with( $name, 'WP_Script_Modules::' ) ) {
			return self::MODULES;
		}
		if ( preg_match( self::PRINTS_QUEUES, $name ) ) {
			return self::QUEUES;
		}
		return 'wp_head' === $hook || preg_match( self::NOT_RUN, $name ) ? null : $owner;
	}

	private function fail( string $key, string $owner, string $cause ): void {
		$hook                  = strtok( $key, ' ' );
		$this->skipped[ $key ] = true;
		in_array( $hook, self::ACTIONS, true ) && $this->output->discard_part();
		error_log( "Platen left a part of $owner out of a page, as it failed on $hook. $cause" );
	}
}
