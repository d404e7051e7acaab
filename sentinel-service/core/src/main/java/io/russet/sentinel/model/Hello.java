package io.russet.sentinel.model;

import org.jspecify.annotations.Nullable;

/** What a Sentinel publishes about itself and about one group. Of two hellos, the greater config epoch names the primary. */
public record Hello(Address sender, String id, long currentEpoch, String group, Address primary, long configEpoch) {
    public static final String CHANNEL = "__sentinel__:hello";

    private static final int FIELDS = 8;

    /** Null if it is malformed. */
    public static @Nullable Hello parse(String text) {
        String[] fields = text.split(",", FIELDS + 1);
        if (fields.length != FIELDS) {
            return null;
        }
        Address sender = Address.parse(fields[0], fields[1]);
        long currentEpoch = Numbers.epoch(fields[3]);
        Address primary = Address.parse(fields[5], fields[6]);
        long configEpoch = Numbers.epoch(fields[7]);
        return sender == null || primary == null || currentEpoch < 0 || configEpoch < 0 || !Names.isId(fields[2])
                ? null
                : new Hello(sender, fields[2], currentEpoch, fields[4], primary, configEpoch);
    }

    @Override
    public String toString() {
        return sender.host() + "," + sender.port() + "," + id + "," + currentEpoch + "," + group + "," + primary.host()
                + "," + primary.port() + "," + configEpoch;
    }
}
