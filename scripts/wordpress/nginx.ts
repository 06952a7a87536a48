import { LOOPBACK } from '../../cli/support/ports'
import { isRoot } from '../../cli/support/processes'

export interface NginxSite {
  documentRoot: string
  basePath: string
  port: number
  /** Where php-fpm listens. */
  socket: string
}

/**
 * The usual server block for WordPress. Relative paths are in the folder that nginx gets as its prefix.
 * The FastCGI buffers keep their default sizes, so that headers which a host would refuse fail here too.
 */
export function nginxConfig({ documentRoot, basePath, port, socket }: NginxSite): string {
  return `
daemon off;
${isRoot ? '# The default user could not read the site.\nuser root;' : ''}
pid nginx.pid;
error_log stderr;
events {}

http {
  access_log off;
  ${['client_body', 'fastcgi', 'proxy', 'scgi', 'uwsgi'].map(name => `${name}_temp_path ${name};`).join('\n  ')}
  client_max_body_size 64m;
  default_type application/octet-stream;
  types {
    text/html html; text/css css; text/plain txt; text/javascript js mjs; application/json json; application/pdf pdf;
    image/jpeg jpg jpeg; image/png png; image/gif gif; image/webp webp; image/avif avif; image/svg+xml svg;
    audio/mpeg mp3; video/mp4 mp4; font/woff2 woff2;
  }

  server {
    listen ${LOOPBACK}:${port};
    root ${JSON.stringify(documentRoot)};
    index index.php;

    # A network's sites in subdirectories all have WordPress's files.
    if (!-e $request_filename) {
      rewrite ^${basePath}/[\\w-]+(/wp-(?:admin|content|includes)/.*|/(?:index|task-[\\w-]+|wp-[\\w-]+)\\.php)$ ${basePath}$1 last;
    }

    location / {
      try_files $uri $uri/ ${basePath}/index.php$is_args$args;
    }

    location ~ \\.php$ {
      try_files $uri ${basePath}/index.php$is_args$args;
      fastcgi_pass unix:${socket};
      # An import says nothing until it ends.
      fastcgi_read_timeout 1d;
      fastcgi_param SCRIPT_FILENAME $document_root$fastcgi_script_name;
      fastcgi_param SCRIPT_NAME $fastcgi_script_name;
      fastcgi_param DOCUMENT_ROOT $document_root;
      fastcgi_param REQUEST_METHOD $request_method;
      fastcgi_param REQUEST_URI $request_uri;
      fastcgi_param QUERY_STRING $query_string;
      fastcgi_param CONTENT_TYPE $content_type;
      fastcgi_param CONTENT_LENGTH $content_length;
      fastcgi_param REMOTE_ADDR $remote_addr;
      fastcgi_param SERVER_NAME $server_addr;
      fastcgi_param SERVER_PORT $server_port;
      fastcgi_param SERVER_PROTOCOL $server_protocol;
      fastcgi_param SERVER_SOFTWARE nginx/$nginx_version;
    }
  }
}
`
}
