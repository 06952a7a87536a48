<?php
/**
 * The tags of options.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Noise;

/**
 * An option has a tag of its own, unless it is noise or shapes the whole site.
 */
final class Option_Tags {

	/**
	 * Each of these reaches most pages, or is read while WordPress loads, and seldom changes.
	 */
	private const GLOBAL_OPTIONS = array(
		'home',
		'siteurl',
		'permalink_structure',
		'category_base',
		'tag_base',
		'posts_per_page',
		'show_on_front',
		'page_on_front',
		'page_for_posts',
		'date_format',
		'timezone_string',
		'gmt_offset',
		'WPLANG',
		'blog_charset',
		'stylesheet',
		'template',
		'active_plugins',
		'blog_public',
		'posts_per_rss',
		'rss_use_excerpt',
		'wp_attachment_pages_enabled',
		'thread_comments',
		'thread_comments_depth',
		'page_comments',
		'comments_per_page',
		'default_comments_page',
		'comment_order',
		'require_name_email',
		'comment_registration',
		'close_comments_for_old_posts',
		'close_comments_days_old',
	);

	public static function is_global( string $name ): bool {
		return in_array( $name, self::GLOBAL_OPTIONS, true );
	}

	/**
	 * The tags of an answer that reads an option.
	 *
	 * @param string $name The option.
	 * @return string[]
	 */
	public static function of( string $name ): array {
		$has_none = self::is_global( $name ) || 'sticky_posts' === $name || 'rewrite_rules' === $name || Noise::is_name( 'option', $name );
		return $has_none ? array() : array( 'option:' . Read_Names::hash( 'option', $name ) );
	}
}
