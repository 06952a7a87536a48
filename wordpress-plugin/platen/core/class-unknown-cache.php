<?php
/**
 * A base for a cache that cannot be extended.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Watched_Cache extends this where it cannot extend the real cache's class.
 */
class Unknown_Cache {
}
