<?php
/**
 * The front end's words that WordPress has too.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * Gives core's translations under the front end's English text. The front end has the rest for some languages.
 */
final class Words {

	/**
	 * For each of the front end's texts: core's own, and its context. Only those of wp-includes are loaded for a visitor.
	 */
	private const IN_CORE = array(
		'Breadcrumbs'                              => array( 'Breadcrumbs' ),
		'Cancel reply'                             => array( 'Cancel reply' ),
		'Colours'                                  => array( 'Colors' ),
		'Comment'                                  => array( 'Comment', 'noun' ),
		'Comment pages'                            => array( 'Comments navigation' ),
		'Comments'                                 => array( 'Comments' ),
		'Comments are closed.'                     => array( 'Comments are closed.' ),
		'Dark'                                     => array( 'Dark', 'color scheme' ),
		'Footer'                                   => array( 'Footer', 'template part area' ),
		'Large'                                    => array( 'Large' ),
		'Leave a comment'                          => array( 'Leave a Comment' ),
		'Light'                                    => array( 'Light', 'color scheme' ),
		'Medium'                                   => array( 'Medium' ),
		'Menu'                                     => array( 'Menu' ),
		'More in {title}'                          => array( '%s submenu' ),
		'Name'                                     => array( 'Name' ),
		'Newer comments'                           => array( 'Newer comments' ),
		'Next page'                                => array( 'Next page' ),
		'Next post'                                => array( 'Next Post' ),
		'Nothing was found.'                       => array( 'No results found.' ),
		'Older comments'                           => array( 'Older comments' ),
		'Only members can comment.'                => array( 'Sorry, you must be logged in to comment.' ),
		'Page not found'                           => array( 'Page not found' ),
		'Pages'                                    => array( 'Pages' ),
		'Password'                                 => array( 'Password' ),
		'Post comment'                             => array( 'Post Comment' ),
		'Previous page'                            => array( 'Previous page' ),
		'Previous post'                            => array( 'Previous Post' ),
		'Reply'                                    => array( 'Reply', 'verb' ),
		'Reply to {name}'                          => array( 'Reply to %s' ),
		'Search'                                   => array( 'Search', 'submit button' ),
		'Skip to content'                          => array( 'Skip to content' ),
		'Small'                                    => array( 'Small' ),
		'This content is protected by a password.' => array( 'This content is password protected.' ),
		'Unlock'                                   => array( 'Enter', 'post password form' ),
		'Untitled'                                 => array( 'Untitled' ),
		'Your comment is awaiting moderation.'     => array( 'Your comment is awaiting moderation.' ),
	);

	/**
	 * The words that core has in this request's language, as HTML. An English site has none.
	 *
	 * @return array<string, string>
	 */
	public static function translated(): array {
		if ( preg_match( '/^en(_|$)/', determine_locale() ) ) {
			return array();
		}
		$words = array();
		foreach ( self::IN_CORE as $english => $source ) {
			$text = isset( $source[1] ) ? translate_with_gettext_context( $source[0], $source[1] ) : translate( $source[0] );
			if ( $text !== $source[0] ) {
				$words[ $english ] = preg_match( '/\{\w+\}/', $english, $placeholder ) ? preg_replace( '/%(1\$)?s/', $placeholder[0], $text ) : $text;
			}
		}
		if ( isset( $words['Comments'] ) ) {
			$words['Comments ({count})'] = $words['Comments'] . ' ({count})';
		}
		return $words;
	}
}
