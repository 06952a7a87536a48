# Varnish in front of Platen. It needs the xkey module (Debian: varnish-modules).
# Change the backend, the purgers and the token. docs/cdn.md has the front end's settings.
vcl 4.1;

import std;
import xkey;

backend default {
    .host = "127.0.0.1";
    .port = "3000";
}

# The front ends' addresses. Behind a TLS proxy every visitor has the proxy's, hence the token too.
acl purgers {
    "127.0.0.1";
    "::1";
}

sub vcl_recv {
    if (req.method == "PURGE") {
        if (client.ip !~ purgers || req.http.x-platen-token != "CHANGE-ME") {
            return (synth(403));
        }
        set req.http.x-platen-purged = xkey.purge(req.http.xkey-purge);
        return (synth(200));
    }
    # With the relay on, a member gets pages of their own. Without it, these lines can go.
    if (req.http.cookie ~ "(^|;\s*)wordpress_logged_in_" && req.url !~ "^/_(nuxt|wp|img)/") {
        return (pass);
    }
    # A page that Platen lets Varnish keep is the same whatever the visitor's other cookies.
    if ((req.method == "GET" || req.method == "HEAD") && !req.http.authorization) {
        return (hash);
    }
}

sub vcl_hit {
    # A visitor with a cart gets their own shop, and everyone's blog.
    if (obj.http.x-platen-vary && req.http.cookie ~ "(^|;\s*)platen-session=") {
        return (pass);
    }
}

sub vcl_synth {
    if (req.method == "PURGE" && resp.status == 200) {
        set resp.http.x-platen-purged = req.http.x-platen-purged;
    }
}

sub vcl_backend_response {
    if (beresp.http.x-platen-ttl && !beresp.http.set-cookie) {
        set beresp.ttl = std.duration(beresp.http.x-platen-ttl, 0s);
        set beresp.grace = 0s;
        return (deliver);
    }
    # The build's assets go on to Varnish's own rules, which keep them. Nothing else is kept.
    if (beresp.http.cache-control !~ "immutable") {
        set beresp.ttl = 10s;
        set beresp.uncacheable = true;
        return (deliver);
    }
}

sub vcl_deliver {
    if (obj.hits > 0 && resp.http.cache-status) {
        set resp.http.cache-status = resp.http.cache-status + ", varnish; hit";
    }
    unset resp.http.xkey;
    unset resp.http.x-platen-ttl;
}
