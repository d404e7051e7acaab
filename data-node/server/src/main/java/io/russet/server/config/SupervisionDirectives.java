package io.russet.server.config;

import java.util.List;

/** A node's dealings with Sentinels. All of these are Russet's own. */
public final class SupervisionDirectives {
    static final Topic TOPIC = new Topic();

    /** With any, the node asks these for its role at start. */
    public static final Directive<List<HostAndPort>> SENTINEL_ADDRESSES = TOPIC.of(
                    "sentinel-addresses", new HostAndPort.ListOf(), List.of())
            .immutable()
            .honoured();

    public static final Directive<String> SENTINEL_GROUP =
            TOPIC.text("sentinel-group", "mymaster").immutable().honoured();
    public static final Directive<String> SENTINEL_USER =
            TOPIC.text("sentinel-user", "").honoured();
    public static final Directive<String> SENTINEL_PASS =
            TOPIC.text("sentinel-pass", "").honoured();
    public static final Directive<Boolean> SENTINEL_FENCE =
            TOPIC.flag("sentinel-fence", true).honoured();

    private SupervisionDirectives() {}
}
