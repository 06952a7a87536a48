<?php
/**
 * GET /platen/v1/editor/ID/status.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Builds\Build_Config;
use Platen\Builds\Build_Status;
use Platen\Core\Config;
use Platen\Journal\Delivery;
use Platen\Journal\Journal;

/**
 * Says whether visitors see what this user has just saved. The editor asks again while the state is `waiting` or `late`.
 * The others are `live`, `hidden`, `building`, `stuck`, and `draft`, which needs no word.
 */
final class Save_Status {

	/**
	 * The answer.
	 *
	 * @param \WP_Post $post       The post.
	 * @param bool     $was_public Whether visitors could see it before the save.
	 * @return array{state: string, message: string, screen?: string}
	 */
	public static function of( \WP_Post $post, bool $was_public ): array {
		$is_public = is_post_publicly_viewable( $post );
		if ( ! $is_public && ! $was_public ) {
			$reason = self::why_hidden( $post );
			return self::state( '' === $reason ? 'draft' : 'hidden', $reason );
		}
		if ( Config::is_static() ) {
			return self::of_build();
		}
		if ( '' !== Config::problem() ) {
			return self::trouble( 'stuck', __( 'Saved, but not live yet: the connection to the front end is not set up.', 'platen' ), Config::problem() );
		}

		$is_sent = ! Journal::current()->has_undelivered( get_current_user_id() );
		// Without its journal, only a failure tells of a lost webhook.
		$is_sure = '' === Journal::current()->table->error();
		if ( ( ! $is_sent || ! $is_sure ) && Delivery::failures() ) {
			$message = __( 'Saved, but visitors may not see it yet: the front end has not confirmed the change. Platen keeps trying.', 'platen' );
			return self::trouble( 'late', $message, implode( ' ', Delivery::problems() ) );
		}
		if ( ! $is_sent ) {
			return self::state( 'waiting', __( 'Saved. The change is on its way to the front end.', 'platen' ) );
		}
		return $is_public
			? self::state( 'live', __( 'The change is live.', 'platen' ) )
			: self::state( 'hidden', trim( __( 'It has been taken off the site.', 'platen' ) . ' ' . self::why_hidden( $post ) ) );
	}

	private static function why_hidden( \WP_Post $post ): string {
		if ( 'future' === $post->post_status ) {
			/* translators: 1: a date, 2: a time. */
			return sprintf( __( 'It goes live on %1$s at %2$s.', 'platen' ), get_the_date( '', $post ), get_the_time( '', $post ) );
		}
		return 'private' === $post->post_status ? __( 'It is private, so visitors do not see it.', 'platen' ) : '';
	}

	/**
	 * The state on a static site. No host tells when a build has ended.
	 *
	 * @return array<string, string>
	 */
	private static function of_build(): array {
		$problem = Build_Config::url_problem() ?: Build_Status::problem();
		return '' === $problem
			? self::state( 'building', __( 'The change goes live with the site’s next build.', 'platen' ) )
			: self::trouble( 'stuck', __( 'Saved, but not live yet: Platen has not been able to start a build.', 'platen' ), $problem );
	}

	/**
	 * A state with its cause, for those who could also read that on the Platen screen.
	 *
	 * @return array<string, string>
	 */
	private static function trouble( string $state, string $message, string $cause ): array {
		return current_user_can( Admin_Page::CAPABILITY )
			? self::state( $state, "$message $cause" ) + array( 'screen' => Admin_Page::url() )
			: self::state( $state, $message );
	}

	/**
	 * A state.
	 *
	 * @return array{state: string, message: string}
	 */
	private static function state( string $state, string $message ): array {
		return compact( 'state', 'message' );
	}
}
