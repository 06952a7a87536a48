import type { WordPress } from './embedded'
import { hasPlugin, installPlugins } from './real-plugins'

/** Runs PHP as on Polylang's settings screen. */
export const inPolylangSettings = <T>(wordpress: WordPress, code: string): Promise<T> =>
  wordpress.php<T>(`wp_set_current_user( 1 ); ${code}`, null, ['PLL_SETTINGS', 'PLL_ADMIN'])

/** Installs the real Polylang, with English at the root, and French and Arabic in directories. What the site has is English. */
export async function installPolylang(wordpress: WordPress): Promise<void> {
  if (!hasPlugin('polylang')) throw new Error('Unpack the Polylang plugin as polylang, and name its parent folder in PLATEN_PLUGINS.')
  await installPlugins(wordpress, ['polylang'])
  await inPolylangSettings(wordpress, `
    foreach ( array( array( 'English', 'en', 'en_US', 0 ), array( 'Français', 'fr', 'fr_FR', 0 ), array( 'العربية', 'ar', 'ar', 1 ) ) as $at => $each ) {
      $added = PLL()->model->languages->add( array_combine( array( 'name', 'slug', 'locale', 'rtl' ), $each ) + array( 'term_group' => $at ) );
      if ( is_wp_error( $added ) ) throw new Exception( $added->get_error_message() );
    }
    PLL()->model->set_language_in_mass();
    PLL()->options['browser'] = true;`)
}
