package io.russet.server.config;

import java.util.List;

/** Who may connect, and what they may do. */
public final class SecurityDirectives {
    static final Topic TOPIC = new Topic();

    public static final Directive<Boolean> PROTECTED_MODE =
            TOPIC.flag("protected-mode", true).honoured();

    /** Empty for no password. */
    public static final Directive<String> REQUIREPASS =
            TOPIC.text("requirepass", "").honoured();

    /** Russet's own: a directory with a file for each password. Empty for none. */
    public static final Directive<String> PASSWORD_DIR =
            TOPIC.text("password-dir", "").immutable().honoured();

    public static final Directive<Permission> ENABLE_DEBUG_COMMAND = TOPIC.choice(
                    "enable-debug-command", Permission.NO, Permission.values())
            .immutable()
            .honoured();
    public static final Directive<Permission> ENABLE_PROTECTED_CONFIGS = TOPIC.choice(
                    "enable-protected-configs", Permission.NO, Permission.values())
            .immutable()
            .honoured();

    public static final Directive<Permission> ENABLE_MODULE_COMMAND = TOPIC.choice(
                    "enable-module-command", Permission.NO, Permission.values())
            .immutable()
            .meaningless();

    public static final Directive<String> ACL_PUBSUB_DEFAULT = TOPIC.word(
                    "acl-pubsub-default", "resetchannels", "allchannels resetchannels")
            .honoured();
    public static final Directive<Long> ACLLOG_MAX_LEN =
            TOPIC.number("acllog-max-len", 128, 0).honoured();
    public static final Directive<Boolean> TLS_CLUSTER =
            TOPIC.flag("tls-cluster", false).honoured();
    public static final Directive<Boolean> TLS_REPLICATION =
            TOPIC.flag("tls-replication", false).honoured();
    public static final Directive<String> TLS_AUTH_CLIENTS =
            TOPIC.word("tls-auth-clients", "yes", "no yes optional").honoured();
    public static final Directive<Boolean> TLS_PREFER_SERVER_CIPHERS =
            TOPIC.flag("tls-prefer-server-ciphers", false).honoured();
    public static final Directive<Boolean> TLS_SESSION_CACHING =
            TOPIC.flag("tls-session-caching", true).honoured();
    public static final Directive<Integer> TLS_SESSION_CACHE_SIZE =
            TOPIC.integer("tls-session-cache-size", 20_480, 0).honoured();
    public static final Directive<Integer> TLS_SESSION_CACHE_TIMEOUT =
            TOPIC.integer("tls-session-cache-timeout", 300, 0).honoured();
    public static final Directive<String> TLS_CERT_FILE =
            TOPIC.text("tls-cert-file", "").honoured();
    public static final Directive<String> TLS_KEY_FILE =
            TOPIC.text("tls-key-file", "").honoured();
    public static final Directive<String> TLS_KEY_FILE_PASS =
            TOPIC.text("tls-key-file-pass", "").honoured();
    public static final Directive<String> TLS_CLIENT_CERT_FILE =
            TOPIC.text("tls-client-cert-file", "").honoured();
    public static final Directive<String> TLS_CLIENT_KEY_FILE =
            TOPIC.text("tls-client-key-file", "").honoured();
    public static final Directive<String> TLS_CLIENT_KEY_FILE_PASS =
            TOPIC.text("tls-client-key-file-pass", "").honoured();
    public static final Directive<String> TLS_DH_PARAMS_FILE =
            TOPIC.text("tls-dh-params-file", "").meaningless();
    public static final Directive<String> TLS_CA_CERT_FILE =
            TOPIC.text("tls-ca-cert-file", "").honoured();
    public static final Directive<String> TLS_CA_CERT_DIR =
            TOPIC.text("tls-ca-cert-dir", "").honoured();
    public static final Directive<String> TLS_PROTOCOLS =
            TOPIC.text("tls-protocols", "").honoured();
    public static final Directive<String> TLS_CIPHERS =
            TOPIC.text("tls-ciphers", "").honoured();
    public static final Directive<String> TLS_CIPHERSUITES =
            TOPIC.text("tls-ciphersuites", "").honoured();

    public static final Directive<Integer> TLS_PORT = TOPIC.port("tls-port", 0).honoured();
    public static final Directive<String> ACLFILE =
            TOPIC.text("aclfile", "").immutable().honoured();
    public static final Directive<List<List<String>>> USER =
            TOPIC.of("user", new ListSyntax.Lines(), List.of()).startOnly().honoured();
    public static final Directive<List<List<String>>> RENAME_COMMAND = TOPIC.of(
                    "rename-command", new ListSyntax.Lines(), List.of())
            .startOnly()
            .honoured();

    private SecurityDirectives() {}
}
