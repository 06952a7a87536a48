<?php
/**
 * Plugin Name: Platen
 * Description: Resolves URLs for a Platen front end, tags what it reads, and tells it what has changed.
 * Version: 0.1.0
 * Requires at least: 6.1
 * Requires PHP: 7.4
 * License: GPL-2.0-or-later
 * License URI: https://www.gnu.org/licenses/gpl-2.0.html
 * Text Domain: platen
 *
 * @package Platen
 */

namespace Platen;

defined( 'ABSPATH' ) || exit;

require __DIR__ . '/platen/autoload.php';
require __DIR__ . '/platen/public-functions.php';

Plugin::register();
