package io.russet.sentinel.model;

/** What can be set for one group, in the file and by {@code SENTINEL SET}. */
public enum Setting {
    QUORUM(1, Integer.MAX_VALUE, 1),
    DOWN_AFTER_MILLISECONDS(1, Numbers.MAX_MS, 30_000),
    FAILOVER_TIMEOUT(1, Numbers.MAX_MS, 180_000),
    PARALLEL_SYNCS(1, Integer.MAX_VALUE, 1),
    MASTER_REBOOT_DOWN_AFTER_PERIOD(0, Numbers.MAX_MS, 0),
    NOTIFICATION_SCRIPT,
    CLIENT_RECONFIG_SCRIPT,
    AUTH_USER,
    AUTH_PASS;

    private final long least;
    private final long most;
    final long usual;

    Setting(long least, long most, long usual) {
        this.least = least;
        this.most = most;
        this.usual = usual;
    }

    Setting() {
        this(-1, -1, 0);
    }

    public boolean isNumber() {
        return least >= 0;
    }

    public boolean isScript() {
        return this == NOTIFICATION_SCRIPT || this == CLIENT_RECONFIG_SCRIPT;
    }

    public boolean accepts(String value) {
        return !isNumber() || Numbers.within(value, least, most) != Numbers.INVALID;
    }

    public String expected() {
        return "a number from " + least + " to " + most;
    }
}
