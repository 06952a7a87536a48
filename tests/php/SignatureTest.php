<?php

use Platen\Core\Signature;

// bootstrap.php sets two secrets, as during a rotation.
final class SignatureTest extends PHPUnit\Framework\TestCase {

	public function test_it_signs_as_the_standardwebhooks_library_does() {
		$this->assertSame( 'v1,m1LA+vhF+ezWCISec93kx2+ZAw7OLqezgqydsNJofVI=', Signature::of( str_repeat( 'n', 24 ), 'msg_1', 1700000000, '{"tags":["é"]}' ) );
	}

	public function test_a_signature_with_either_secret_matches_among_others() {
		$signatures = Signature::all( 'id', 5, 'body' );
		$this->assertCount( 2, array_unique( $signatures ) );
		foreach ( $signatures as $signature ) {
			$this->assertTrue( Signature::matches( "v1,other $signature", 'id', 5, 'body' ) );
		}
	}

	public function test_another_key_id_time_or_body_does_not_match() {
		$good  = Signature::all( 'id', 5, 'body' )[0];
		$cases = array(
			array( Signature::of( str_repeat( 'x', 24 ), 'id', 5, 'body' ), 'id', 5, 'body' ),
			array( $good, 'other', 5, 'body' ),
			array( $good, 'id', 6, 'body' ),
			array( $good, 'id', 5, 'body ' ),
			array( substr( $good, 3 ), 'id', 5, 'body' ),
			array( '', 'id', 5, 'body' ),
		);
		foreach ( $cases as $case ) {
			$this->assertFalse( Signature::matches( ...$case ) );
		}
	}
}
