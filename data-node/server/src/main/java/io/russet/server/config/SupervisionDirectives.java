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

    /** For a Sentinel: where it saves its state. Empty for its configuration file. */
    public static final Directive<String> SENTINEL_STATE_FILE =
            TOPIC.text("sentinel-state-file", "").immutable().honoured();

    /** For a Sentinel in Kubernetes: the label that it keeps on each primary's pod. Empty for none. */
    public static final Directive<String> SENTINEL_POD_LABEL =
            TOPIC.text("sentinel-pod-label", "").immutable().honoured();

    private SupervisionDirectives() {}
}
