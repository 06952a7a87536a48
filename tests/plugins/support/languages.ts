import { inPolylangSettings, installPolylang } from '../../../scripts/wordpress/polylang'
import { installPlugins } from '../../../scripts/wordpress/real-plugins'

/** English at the root, with French and Arabic in directories. Two posts have translations, and each language has a menu with a switcher. */
export async function setUpPolylang(wordpress) {
  await installPolylang(wordpress)
  await inPolylangSettings(wordpress, `$add = function ( $language, $title, $slug, $original ) {
      $id = wp_insert_post( array( 'post_title' => $title, 'post_name' => $slug, 'post_content' => "<p>$title.</p>", 'post_status' => 'publish' ) );
      pll_set_post_language( $id, $language );
      $from = get_page_by_path( $original, OBJECT, 'post' )->ID;
      pll_save_post_translations( array( $language => $id ) + pll_get_post_translations( $from ) );
    };
    $add( 'fr', 'Compter les courlis', 'courlis', 'counting-curlews' );
    $add( 'ar', 'عد الكروان', 'karawan', 'counting-curlews' );
    $add( 'fr', 'Le dernier bac', 'bac', 'the-last-ferry' );

    $menus = array();
    foreach ( array( 'en' => 'Start', 'fr' => 'Accueil', 'ar' => 'الرئيسية' ) as $code => $label ) {
      $menu = $menus[ $code ] = wp_create_nav_menu( "Main $code" );
      $item = fn ( $title, $url ) => wp_update_nav_menu_item( $menu, 0, array( 'menu-item-title' => $title, 'menu-item-url' => $url, 'menu-item-status' => 'publish' ) );
      $item( $label, pll_home_url( $code ) );
      $switcher = array( 'show_names' => 1 ) + array_fill_keys( array( 'hide_if_no_translation', 'hide_current', 'force_home', 'show_flags', 'dropdown' ), 0 );
      update_post_meta( $item( 'Languages', '#pll_switcher' ), '_pll_menu_item', $switcher );
    }
    PLL()->options['nav_menus'] = array( get_stylesheet() => array( 'platen-header' => $menus ) );
    set_theme_mod( 'nav_menu_locations', array( 'platen-header' => $menus['en'] ) );
    $strings = new PLL_MO();
    $strings->add_entry( $strings->make_entry( 'Slack Water', 'Étale' ) );
    $strings->export_to_db( PLL()->model->get_language( 'fr' ) );`)
  await wordpress.php(`delete_option( 'rewrite_rules' );`)
}

/** English at the root, and French in a directory. */
export async function setUpTranslatePress(wordpress) {
  await installPlugins(wordpress, ['translatepress-multilingual'])
  await wordpress.php(`$languages = array( 'en_US', 'fr_FR' );
    $settings = TRP_Translate_Press::get_trp_instance()->get_component( 'settings' );
    $wanted = array( 'translation-languages' => $languages, 'publish-languages' => $languages, 'url-slugs' => array( 'en_US' => 'en', 'fr_FR' => 'fr' ) );
    update_option( 'trp_settings', $settings->sanitize_settings( $wanted + $settings->get_settings() ) );`)
}

/** Stores translations, as its editor does. */
export const translateStrings = (wordpress, strings) => wordpress.php(`$query = TRP_Translate_Press::get_trp_instance()->get_component( 'query' );
  $known = $query->get_string_ids( array_keys( $args ), 'fr_FR' );
  $query->insert_strings( array_values( array_diff( array_keys( $args ), array_keys( $known ) ) ), 'fr_FR' );
  $rows = array();
  foreach ( $query->get_string_ids( array_keys( $args ), 'fr_FR' ) as $original => $row ) {
    $rows[] = array( 'id' => $row->id, 'original' => $original, 'translated' => $args[ $original ], 'status' => 2, 'block_type' => 0 );
  }
  $query->update_strings( $rows, 'fr_FR', array( 'id', 'original', 'translated', 'status', 'block_type' ) );`, strings)
