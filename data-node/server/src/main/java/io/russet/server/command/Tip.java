package io.russet.server.command;

/** Advice for clients and proxies on how to route a command and what to expect of it. */
public enum Tip {
    RANDOM_OUTPUT("nondeterministic_output"),
    RANDOM_ORDER("nondeterministic_output_order"),
    TO_ALL_NODES("request_policy:all_nodes"),
    TO_ALL_SHARDS("request_policy:all_shards"),
    TO_EACH_KEYS_SHARD("request_policy:multi_shard"),
    SPECIAL_REQUEST("request_policy:special"),
    ALL_SUCCEED("response_policy:all_succeeded"),
    ONE_SUCCEEDS("response_policy:one_succeeded"),
    ALL_TRUE("response_policy:agg_logical_and"),
    SUM_REPLIES("response_policy:agg_sum"),
    LEAST_REPLY("response_policy:agg_min"),
    SPECIAL_REPLY("response_policy:special");

    public final String text;

    Tip(String text) {
        this.text = text;
    }
}
