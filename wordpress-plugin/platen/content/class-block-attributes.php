<?php
/**
 * The attributes of a block.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Charset;

/**
 * Gives a block's attributes as the editor has them. PHP's parser knows only those in the block's
 * comment. Others, such as an image's URL, are read from its HTML, as its block.json says.
 */
final class Block_Attributes {

	/**
	 * The attributes.
	 *
	 * @param array<string, mixed> $block The parsed block.
	 * @return array<string, mixed>
	 */
	public static function of( array $block ): array {
		$schemas = \WP_Block_Type_Registry::get_instance()->get_registered( $block['blockName'] )->attributes ?? array();
		$given   = (array) $block['attrs'];
		if ( ! array_column( $schemas, 'source' ) || ! class_exists( 'DOMDocument' ) ) {
			return $given + self::read( $schemas, null );
		}

		$document = new \DOMDocument();
		$document->loadHTML( '<?xml encoding="UTF-8"><body>' . Charset::to_utf8( $block['innerHTML'] ) . '</body>', LIBXML_NOERROR | LIBXML_NOWARNING | LIBXML_NONET );
		return $given + self::read( $schemas, $document->getElementsByTagName( 'body' )->item( 0 ) );
	}

	/**
	 * Reads each attribute from the HTML, or else takes its default.
	 *
	 * @param array<string, array<string, mixed>> $schemas The attributes' schemas.
	 * @param \DOMElement|null                    $root    The HTML.
	 * @return array<string, mixed>
	 */
	private static function read( array $schemas, ?\DOMElement $root ): array {
		$values = array();
		foreach ( $schemas as $name => $schema ) {
			$values[ $name ] = ( $root && isset( $schema['source'] ) ? self::value( $schema, $root ) : null ) ?? $schema['default'] ?? null;
		}
		return array_filter( $values, static fn ( $value ): bool => null !== $value );
	}

	/**
	 * One attribute.
	 *
	 * @param array<string, mixed> $schema Its schema.
	 * @param \DOMElement          $root   The HTML.
	 * @return mixed
	 */
	private static function value( array $schema, \DOMElement $root ) {
		$matches = isset( $schema['selector'] ) ? self::select( $root, $schema['selector'] ) : array( $root );
		if ( 'query' === $schema['source'] ) {
			return array_map( static fn ( \DOMElement $match ): array => self::read( $schema['query'], $match ), $matches );
		}
		$element = $matches[0] ?? null;
		switch ( $element ? $schema['source'] : '' ) {
			case 'attribute':
				$has = $element->hasAttribute( $schema['attribute'] );
				return 'boolean' === ( $schema['type'] ?? '' ) ? $has : ( $has ? $element->getAttribute( $schema['attribute'] ) : null );
			case 'text':
				return $element->textContent;
			case 'tag':
				return $element->tagName;
			case 'html':
			case 'rich-text':
			case 'raw':
				return implode( '', array_map( array( $element->ownerDocument, 'saveHTML' ), iterator_to_array( $element->childNodes ) ) );
			default:
				return null;
		}
	}

	/**
	 * Finds elements by the selectors that blocks use: tags, classes, [name], :not([name]), space and >.
	 *
	 * @param \DOMElement $root     Where to look.
	 * @param string      $selector The selector. Any other syntax finds nothing.
	 * @return \DOMElement[]
	 */
	private static function select( \DOMElement $root, string $selector ): array {
		$step = '(?=\S)(?:[a-z]\w*)?(?:\.[\w-]+|\[[\w-]+\]|:not\(\[[\w-]+\]\))*';
		$path = preg_replace( '/\s*([>,])\s*/', '$1', trim( $selector ) );
		if ( ! preg_match( "/^$step(?:[ >,](?![ >,])$step)*$/", $path ) ) {
			return array();
		}
		$path = preg_replace(
			array( '/(?<=^|[ >,])(?=[.\[:])/', '/\[([\w-]+)\]/', '/:not\(\[(@[\w-]+)\]\)/', '/ /', '/>/', '/,/', '/\.([\w-]+)/' ),
			array( '*', '[@$1]', '[not($1)]', '//', '/', '|.//', '[contains(concat(" ",@class," ")," $1 ")]' ),
			$path
		);
		return iterator_to_array( ( new \DOMXPath( $root->ownerDocument ) )->query( ".//$path", $root ) ?: array() );
	}
}
