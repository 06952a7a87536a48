<?php
/**
 * What the front end offers to editors.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Remembers whether the front end has the live preview and the editor's bar. It says so in each catch-up, and version 0.1.0 has neither.
 */
final class Editor_Tools {

	private const OPTION = 'platen_editor_tools';

	public static function are_offered(): bool {
		return Config::has_previews() && Network::on_journal_site( static fn (): bool => (bool) get_option( self::OPTION ) );
	}

	/**
	 * Notes what a front end has said. A developer's counts only until a live one has come.
	 */
	public static function note( bool $are_offered, bool $is_detached ): void {
		$save = $is_detached ? 'add_option' : 'update_option';
		Network::on_journal_site( static fn (): bool => $save( self::OPTION, $are_offered ? '1' : '0' ) );
	}
}
