import { writeFile } from 'node:fs/promises'
import { connect } from 'node:net'
import { join } from 'node:path'
import { createServer } from 'node:tls'
import { onTestFinished } from 'vitest'

/** Puts TLS in front of WordPress for one test. PHP makes the certificate, as Node cannot. */
export async function serveSecurely(wordpress) {
  const [key, cert] = await wordpress.php(`
    $config = EMBEDDED_SITE_DIR . '/openssl.cnf';
    file_put_contents( $config, "[req]\\ndistinguished_name=dn\\n[dn]\\n[ext]\\nsubjectAltName=IP:127.0.0.1\\nbasicConstraints=CA:TRUE" );
    $options = array( 'config' => $config, 'digest_alg' => 'sha256', 'private_key_bits' => 2048 );
    $key = openssl_pkey_new( $options );
    $request = openssl_csr_new( array( 'commonName' => 'test' ), $key, $options );
    openssl_x509_export( openssl_csr_sign( $request, null, $key, 1, $options + array( 'x509_extensions' => 'ext' ) ), $cert );
    openssl_pkey_export( $key, $pem, null, $options );
    return array( $pem, $cert );`)
  const certificateFile = join(wordpress.dir, 'certificate.pem')
  await writeFile(certificateFile, cert)

  const server = createServer({ key, cert }, (socket) => {
    const inner = connect(new URL(wordpress.url).port, '127.0.0.1')
    socket.on('error', () => inner.destroy()).pipe(inner).on('error', () => socket.destroy()).pipe(socket)
  })
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void server.close())
  return { url: `https://127.0.0.1:${server.address().port}`, certificateFile }
}
