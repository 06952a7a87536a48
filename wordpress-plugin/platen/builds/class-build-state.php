<?php
/**
 * What is known about builds.
 *
 * @package Platen
 */

namespace Platen\Builds;

use Platen\Core\Quiet_Sql;

/**
 * Keeps it in one option, which is read and swapped in SQL: saves and cron runs write at the same
 * time, and with update_option() one would undo another. Times are Unix times.
 */
final class Build_State {

	private const OPTION = 'platen_build';

	private const MAX_SWAPS = 50;

	/**
	 * The count of edits so far, and what it was when the last accepted call began.
	 */
	public int $edits = 0;
	public int $built = 0;

	/**
	 * When the oldest and the newest of the edits that wait were made.
	 */
	public int $first_edit = 0;
	public int $last_edit  = 0;

	/**
	 * Until when one request has the hook to itself.
	 */
	public int $calling_until = 0;

	/**
	 * When the host last accepted a call, and by how many seconds that call was late.
	 */
	public int $accepted = 0;
	public int $late     = 0;

	/**
	 * The failed calls since then: how many, the last one's cause, and when to try again.
	 */
	public int $failures   = 0;
	public string $problem = '';
	public int $retry      = 0;

	/**
	 * The key that lets a timer start, and until when no other is needed.
	 */
	public string $timer_key = '';
	public int $timer_until  = 0;

	public static function read(): self {
		return self::decode( self::stored() );
	}

	/**
	 * Changes the state. When another request gets there first, the change is made again on top of that one's.
	 *
	 * @param callable(self): bool $change Edits the state that it is given, and says whether to keep that.
	 * @return self|null The new state, or null when it was not kept.
	 */
	public static function update( callable $change ): ?self {
		$options = $GLOBALS['wpdb']->options;
		for ( $swaps = 0; $swaps < self::MAX_SWAPS; $swaps++ ) {
			$before = self::stored();
			$state  = self::decode( $before );
			if ( ! $change( $state ) ) {
				return null;
			}
			$after = (string) wp_json_encode( $state );
			if ( $after === $before ) {
				return $state;
			}
			$result = null === $before
				? Quiet_Sql::run( "INSERT IGNORE INTO $options (option_name, option_value, autoload) VALUES (%s, %s, 'no')", self::OPTION, $after )
				: Quiet_Sql::run( "UPDATE $options SET option_value = %s WHERE option_name = %s AND option_value = %s", $after, self::OPTION, $before );
			if ( $result['affected'] ) {
				return $state;
			}
		}
		error_log( 'Platen cannot write the option ' . self::OPTION . ', so a build may be missed or repeated. ' . $result['error'] );
		return null;
	}

	public function is_waiting(): bool {
		return $this->edits > $this->built;
	}

	/**
	 * When the hook is to be called next, or null when no edit waits.
	 */
	public function due(): ?int {
		if ( ! $this->is_waiting() ) {
			return null;
		}
		return max( min( $this->last_edit + Build_Config::quiet(), $this->first_edit + Build_Config::max_wait() ), $this->retry, $this->calling_until );
	}

	private static function stored(): ?string {
		$options = $GLOBALS['wpdb']->options;
		return Quiet_Sql::run( "SELECT option_value FROM $options WHERE option_name = %s", self::OPTION )['rows'][0]->option_value ?? null;
	}

	private static function decode( ?string $json ): self {
		$state = new self();
		foreach ( (array) json_decode( (string) $json, true ) as $name => $value ) {
			if ( isset( $state->$name ) && gettype( $state->$name ) === gettype( $value ) ) {
				$state->$name = $value;
			}
		}
		return $state;
	}
}
