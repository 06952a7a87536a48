<?xml version="1.0"?>
<phpunit bootstrap="tests/php/bootstrap.php" cacheResult="false" convertDeprecationsToExceptions="true" failOnRisky="true" failOnSkipped="true" failOnIncomplete="true" failOnWarning="true">
	<testsuite name="plugin">
		<directory>tests/php</directory>
	</testsuite>
</phpunit>
