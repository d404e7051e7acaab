package io.russet.admin.peers;

/** The two kinds of service that the admin API passes requests on to. Either may have no instance. */
public record Services(Peers sentinels, Peers coordinators) {}
