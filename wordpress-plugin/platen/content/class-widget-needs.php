<?php
/**
 * What widgets may enqueue.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Owners;

/**
 * The site's answer shows the widgets, but each page's answer has the scripts and styles that they enqueue. A plain
 * widget enqueues nothing, so a change to it need not have WordPress make every page again.
 */
final class Widget_Needs {

	/**
	 * On a page's answer, in place of `widgets`.
	 */
	public const TAG = 'widgets:needs';

	/**
	 * WordPress's own kinds that only print markup.
	 */
	private const PLAIN_KINDS = array(
		'archives',
		'block',
		'calendar',
		'categories',
		'custom_html',
		'meta',
		'nav_menu',
		'pages',
		'recent-posts',
		'search',
		'tag_cloud',
		'text',
	);

	/**
	 * A shortcode, an embed, a plugin's block, or a block that shows content from elsewhere.
	 */
	private const RUNS_CODE = '~\[|(^|<p>)\s*https?:|<!--\s+wp:([\w-]+/|block\b|embed|latest-posts|legacy-widget|navigation|pattern|post-|query|template-part)~m';

	/**
	 * With these, a plugin can enqueue something for any widget, by its text.
	 */
	private const FILTERS = '~^(dynamic_sidebar|(pre_)?render_block|widget_(block_content|custom_html_content|display_callback|text|title))~';

	/**
	 * The tag for an answer that has what the widgets enqueue.
	 */
	public static function tag(): string {
		foreach ( preg_grep( self::FILTERS, array_keys( $GLOBALS['wp_filter'] ) ) as $hook ) {
			foreach ( array_merge( ...array_values( $GLOBALS['wp_filter'][ $hook ]->callbacks ) ) as $added ) {
				$owner = Owners::of_callback( $added['function'] );
				if ( Owners::is_plugin( $owner ) || Owners::is_theme( $owner ) ) {
					return 'widgets';
				}
			}
		}
		return self::TAG;
	}

	/**
	 * Whether a change to the areas, or to the widgets of one kind, reaches a widget that is not plain.
	 *
	 * @param string $option `sidebars_widgets`, or `widget_` and a kind.
	 * @param mixed  $before Its old value.
	 * @param mixed  $after  Its new value.
	 */
	public static function may_differ( string $option, $before, $after ): bool {
		return self::without_plain( $option, (array) $before ) !== self::without_plain( $option, (array) $after );
	}

	/**
	 * An option's value, less its plain widgets.
	 *
	 * @param string  $option The option.
	 * @param mixed[] $value  Its value.
	 * @return mixed[]
	 */
	private static function without_plain( string $option, array $value ): array {
		if ( 'sidebars_widgets' !== $option ) {
			return array_filter( $value, static fn ( $widget ): bool => ! self::is_plain( substr( $option, strlen( 'widget_' ) ), $widget ) );
		}
		$may_enqueue = static fn ( $id ): bool => ! is_string( $id ) || ! preg_match( '/^(.+)-(\d+)$/', $id, $parts )
			|| ! self::is_plain( $parts[1], ( (array) get_option( "widget_$parts[1]" ) )[ $parts[2] ] ?? array() );
		return array_filter( array_map( static fn ( $ids ): array => is_array( $ids ) ? array_values( array_filter( $ids, $may_enqueue ) ) : array(), $value ) );
	}

	/**
	 * Whether a widget only prints markup.
	 *
	 * @param string $kind   Its `id_base`.
	 * @param mixed  $widget Its settings.
	 */
	private static function is_plain( string $kind, $widget ): bool {
		$texts = array_filter( (array) $widget, 'is_scalar' );
		return in_array( $kind, self::PLAIN_KINDS, true ) && count( $texts ) === count( (array) $widget ) && ! preg_grep( self::RUNS_CODE, $texts );
	}
}
