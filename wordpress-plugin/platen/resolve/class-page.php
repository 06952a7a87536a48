<?php
/**
 * The rest of a visit.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Additions\Additions;
use Platen\Additions\Handles;
use Platen\Additions\Hook_Runner;
use Platen\Additions\Output;
use Platen\Additions\Policy;
use Platen\Content\Block_Styles;
use Platen\Content\Plain_Blocks;
use Platen\Content\Preview;
use Platen\Content\Widget_Needs;
use Platen\Tagging\Recorder;

/**
 * Does what a theme would: it renders the main query, and fires the hooks around it. A block theme renders first,
 * and a classic one after the head. If a plugin exits in a hook, the steps go on from there.
 */
final class Page {

	/**
	 * What is left to do, by the name of its method.
	 *
	 * @var string[]
	 */
	private array $steps;

	/**
	 * The answer so far.
	 *
	 * @var array<string, mixed>
	 */
	private array $answer = array();

	/**
	 * The body's classes.
	 *
	 * @var string[]
	 */
	private array $classes = array();

	private bool $has_classes = false;

	private int $status;

	private Policy $policy;

	private Handles $handles;

	private Output $output;

	private Hook_Runner $runner;

	public function __construct() {
		// Plugins report a page as gone or forbidden through the status alone.
		$this->status  = http_response_code() >= 400 ? (int) http_response_code() : ( is_404() ? 404 : 200 );
		$this->policy  = Policy::begin( Preview::is_asked() );
		$this->handles = new Handles( $this->policy );
		$this->output  = new Output();
		$this->runner  = new Hook_Runner( $this->policy, $this->output, array( $this->handles, 'note_enqueued' ) );

		$top         = array( 'head', 'body_classes', 'body_open' );
		$this->steps = array_merge( wp_is_block_theme() ? array_merge( array( 'main' ), $top ) : array_merge( $top, array( 'main' ) ), array( 'widgets', 'footer' ) );
		if ( $this->status >= 400 && ! is_404() ) {
			$this->steps = array( 'main' );
		}
	}

	/**
	 * Whether a plugin has ended the request in one of the hooks.
	 */
	public function is_interrupted(): bool {
		return $this->runner->is_interrupted();
	}

	/**
	 * Takes the steps that are left, and gives the answer.
	 *
	 * @param bool $has_hooks False leaves out the hooks, when the request would not survive another exit.
	 * @return array<string, mixed>
	 */
	public function describe( bool $has_hooks = true ): array {
		if ( $this->is_interrupted() ) {
			$this->runner->recover();
		}
		for ( $this->steps = $has_hooks ? $this->steps : array_intersect( $this->steps, array( 'main' ) ); $this->steps; array_shift( $this->steps ) ) {
			$this->handles->note_enqueued( '' );
			$this->{reset( $this->steps )}();
		}

		$additions = new Additions( $this->policy );
		foreach ( $this->output->end() as $part ) {
			$additions->add( $part['place'], $part['owner'], $part['html'] );
		}
		$this->policy->weights->save();

		$answer = $additions->head_tags->add_to( Main_Query::complete( $this->answer ), null !== $this->policy->files_path );
		$page   = $additions->describe( $this->classes, $this->has_classes, array( Block_Styles::class, 'variables' ) );
		return $answer + ( $page ? array( 'additions' => $page ) : array() );
	}

	private function main(): void {
		$this->output->begin_part( '' );
		$this->answer = Main_Query::describe( $this->status );
	}

	private function head(): void {
		$this->output->begin_place( 'head' );
		$this->runner->run( 'wp_head' );
	}

	private function body_classes(): void {
		$own    = array();
		$before = clone Recorder::current();
		$note   = static function ( $classes ) use ( &$own, &$before ) {
			// The page has tags for what WordPress's own classes say. To find whether it has children, they would add one for all pages.
			$before && Recorder::current()->return_to( $before );
			$before = null;
			return $own = $classes;
		};
		add_filter( 'body_class', $note, PHP_INT_MIN );
		$this->runner->run( fn () => $this->classes = wp_parse_list( implode( ' ', array_filter( get_body_class(), 'is_string' ) ) ) );
		remove_filter( 'body_class', $note, PHP_INT_MIN );

		$this->has_classes = (bool) array_diff( $this->classes, wp_parse_list( implode( ' ', $own ) ) );
		$this->classes     = array_values( preg_grep( '/^wp-(child-)?theme-/', array_map( 'wp_specialchars_decode', $this->classes ), PREG_GREP_INVERT ) );
	}

	private function body_open(): void {
		$this->output->begin_place( 'body_open' );
		$this->runner->run( 'wp_body_open' );
	}

	/**
	 * The site's answer shows the widgets. They are rendered here too, for what they enqueue.
	 */
	private function widgets(): void {
		if ( $GLOBALS['wp_registered_sidebars'] && null !== $this->policy->files_path ) {
			Recorder::add( array( Widget_Needs::tag() ) );
			list( $areas ) = Recorder::apart( static fn (): array => array_filter( array_keys( $GLOBALS['wp_registered_sidebars'] ), 'is_active_sidebar' ) );
			$areas && Plain_Blocks::register();
			Recorder::apart( static fn () => Policy::without( static fn () => array_map( 'dynamic_sidebar', $areas ) ) );
		}
	}

	private function footer(): void {
		$this->output->begin_place( 'footer' );
		$this->runner->run( 'wp_footer' );
	}
}
