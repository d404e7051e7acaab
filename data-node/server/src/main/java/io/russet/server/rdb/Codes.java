package io.russet.server.rdb;

/** The numbers of the format: what may start a record, and how a length or string may be encoded. */
final class Codes {
    /** Redis 7.0's. It holds all but deadlines of fields, and loads in every later Redis and in Valkey. */
    static final int USUAL_VERSION = 10;

    static final int NEWEST_VERSION = 12;
    static final int VALKEY_VERSION = 80;
    static final int FIRST_VERSION_WITH_CHECKSUM = 5;

    static final int STRING = 0;
    static final int LIST = 1;
    static final int SET = 2;
    static final int SORTED_SET_TEXT = 3;
    static final int HASH = 4;
    static final int SORTED_SET = 5;
    static final int MODULE_OLD = 6;
    static final int MODULE = 7;
    static final int HASH_ZIPMAP = 9;
    static final int LIST_ZIPLIST = 10;
    static final int SET_INTSET = 11;
    static final int SORTED_SET_ZIPLIST = 12;
    static final int HASH_ZIPLIST = 13;
    static final int LIST_OF_ZIPLISTS = 14;
    static final int STREAM = 15;
    static final int HASH_LISTPACK = 16;
    static final int SORTED_SET_LISTPACK = 17;
    static final int LIST_OF_LISTPACKS = 18;
    static final int STREAM_2 = 19;
    static final int SET_LISTPACK = 20;
    static final int STREAM_3 = 21;

    /** Redis has four types from here on for hashes whose fields expire. Valkey has one, in another form. */
    static final int EXPIRING_HASH_DRAFT = 22;

    static final int EXPIRING_HASH = 24;
    static final int EXPIRING_HASH_LISTPACK = 25;

    static final int VALKEY_SLOT_IMPORT = 243;
    static final int SLOT_SIZES = 244;
    static final int FUNCTION = 245;
    static final int FUNCTION_OLD = 246;
    static final int MODULE_DATA = 247;
    static final int IDLE_SECONDS = 248;
    static final int FREQUENCY = 249;
    static final int FIELD = 250;
    static final int DATABASE_SIZES = 251;
    static final int DEADLINE_MS = 252;
    static final int DEADLINE_SECONDS = 253;
    static final int DATABASE = 254;
    static final int END = 255;

    // The first byte of a length.
    static final int LENGTH_14 = 0x40;
    static final int LENGTH_32 = 0x80;
    static final int LENGTH_64 = 0x81;
    static final int INTEGER_8 = 0xc0;
    static final int INTEGER_16 = 0xc1;
    static final int INTEGER_32 = 0xc2;
    static final int COMPRESSED = 0xc3;

    // What a node of a list holds.
    static final int NODE_PLAIN = 1;
    static final int NODE_PACKED = 2;

    static final int LISTPACK_HEADER_BYTES = 6;

    /** The count in the header of a listpack or ziplist that has too many elements for it. */
    static final int UNCOUNTED = 0xffff;

    private Codes() {}
}
