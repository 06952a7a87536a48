<?php
/**
 * TranslatePress.
 *
 * @package Platen
 */

namespace Platen\Integrations;

use Platen\Core\Addresses;

/**
 * It translates a finished HTML page, in an output buffer. A Vue page is data, and its tags are sent before that buffer ends,
 * so each text is given to it here, while reads are still recorded.
 */
final class Translate_Press {

	/**
	 * The fields that a theme would print in the body.
	 */
	private const SHOWN = '/^(rendered|title|label|name|description|content|html|alt_text|fields|body_open|footer)$/';

	/**
	 * What is in the head, or is no text of a page's.
	 */
	private const UNSEEN = array( 'head', 'languages', 'translations', 'words', 'blocks', 'guid', 'meta' );

	/**
	 * Translations so far. Each takes a query.
	 *
	 * @var array<string, string>
	 */
	private array $done = array();

	public static function register(): void {
		$own = new self();
		add_filter( 'platen_languages', array( self::class, 'languages' ), 5 );
		add_filter( 'platen_internal_page', array( $own, 'translate_answer' ) );
		add_filter( 'platen_site', array( $own, 'translate_answer' ), PHP_INT_MAX );
	}

	/**
	 * Its languages. Each page is in all of them.
	 *
	 * @param array<string, array<string, mixed>> $all The languages so far.
	 * @return array<string, array<string, mixed>>
	 */
	public static function languages( array $all ): array {
		$urls = \TRP_Translate_Press::get_trp_instance()->get_component( 'url_converter' );
		foreach ( trp_custom_language_switcher() as $locale => $language ) {
			$all[ $language['short_language_name'] ] = array(
				'name'       => $language['language_name'],
				'tag'        => $locale,
				'home'       => $urls->get_url_for_language( $locale, Addresses::home( '/' ), '' ),
				'url'        => $language['current_page_url'],
				'is_current' => $locale === $GLOBALS['TRP_LANGUAGE'],
			);
		}
		return $all;
	}

	/**
	 * Translates an answer, and keeps the buffer from doing so again.
	 *
	 * @param array<string, mixed> $answer A page's data, or the site's.
	 * @return array<string, mixed>
	 */
	public function translate_answer( array $answer ): array {
		remove_filter( 'trp_stop_translating_page', '__return_true' );
		$answer = $this->translate( $answer, '', true );
		add_filter( 'trp_stop_translating_page', '__return_true' );
		return $answer;
	}

	/**
	 * Translates the texts in some data, and takes the plugin's marks out of all others.
	 *
	 * @param mixed $data The data.
	 * @return mixed
	 */
	private function translate( $data, string $name, bool $is_seen ) {
		if ( is_string( $data ) ) {
			$is_text = $is_seen && '' !== trim( $data ) && preg_match( self::SHOWN, $name );
			return self::without_marks( $is_text ? $this->done[ $data ] ??= trp_translate( $data, null, false ) : $data );
		}
		if ( ! is_array( $data ) && ! $data instanceof \stdClass ) {
			return $data;
		}
		$fields = (array) $data;
		foreach ( $fields as $key => $value ) {
			$fields[ $key ] = $this->translate( $value, (string) $key, $is_seen && ! in_array( $key, self::UNSEEN, true ) );
		}
		return is_array( $data ) ? $fields : (object) $fields;
	}

	private static function without_marks( string $text ): string {
		return (string) preg_replace( '/#!trpst#.*?#!trpen#|<\/?trp-[^<>]*>|#TRPLINKPROCESSED/i', '', $text );
	}
}
