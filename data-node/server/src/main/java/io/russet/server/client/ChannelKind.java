package io.russet.server.client;

/** The three things that a client can subscribe to, with the words for each in the protocol. */
public enum ChannelKind {
    CHANNEL("subscribe", "unsubscribe", "message"),
    PATTERN("psubscribe", "punsubscribe", "pmessage"),
    SHARD_CHANNEL("ssubscribe", "sunsubscribe", "smessage");

    public final String subscribeWord;
    public final String unsubscribeWord;
    public final String messageWord;

    ChannelKind(String subscribeWord, String unsubscribeWord, String messageWord) {
        this.subscribeWord = subscribeWord;
        this.unsubscribeWord = unsubscribeWord;
        this.messageWord = messageWord;
    }
}
