package io.russet.server.rdb;

/** One value in each encoding of the format, and what a command shows of it under the key {@code k}. */
enum Sample {
    STRING("00", "'hello", "get k", "$5 hello"),
    STRING_14_BIT_LENGTH("00", "4002 6869", "get k", "$2 hi"),
    STRING_32_BIT_LENGTH("00", "8000000002 6869", "get k", "$2 hi"),
    STRING_64_BIT_LENGTH("00", "810000000000000002 6869", "get k", "$2 hi"),
    INTEGER_8("00", "c0 80", "get k", "$4 -128"),
    INTEGER_16("00", "c1 3930", "get k", "$5 12345"),
    INTEGER_32("00", "c2 00000080", "get k", "$11 -2147483648"),
    COMPRESSED("00", "c3 08 10 016162 e00201 2001", "get k", "$16 abababababababab"),
    LINKED_LIST("01", "02 'a c007", "lrange k 0 -1", "*2 $1 a $1 7"),
    SET("02", "810000000000000002 'b 'a", "sort k alpha", "*2 $1 a $1 b"),
    SORTED_SET_AS_TEXT(
            "03", "03 'a '1.5 'b fe 'c ff", "zrange k 0 -1 withscores", "*6 $1 c $4 -inf $1 a $3 1.5 $1 b $3 inf"),
    HASH("04", "02 'f 'v c001 c002", "hmget k f 1", "*2 $1 v $1 2"),
    SORTED_SET("05", "01 'a 000000000000f83f", "zscore k a", "$3 1.5"),
    ZIPMAP("09", "0d 02 'f 01 02 76 0000 'g 00 00 ff", "hmget k f g", "*2 $1 v $0"),
    ZIPLIST(
            "0a",
            "26 26000000 1b000000 0600 00 'a 03f8 02fe80 03f0000080 05c03930 04e0ffffffffffffff7f ff",
            "lrange k 0 -1",
            "*6 $1 a $1 7 $4 -128 $8 -8388608 $5 12345 $19 9223372036854775807"),
    INTSET_16("0b", "0c 02000000 02000000 ffff 0200", "smembers k", "*2 $2 -1 $1 2"),
    INTSET_64("0b", "18 08000000 02000000 0100000000000000 0000000001000000", "smismember k 1 4294967296", "*2 :1 :1"),
    SORTED_SET_ZIPLIST("0c", "13 13000000 0d000000 0200 00 'a 03 '1.5 ff", "zscore k a", "$3 1.5"),
    HASH_ZIPLIST("0d", "10 10000000 0d000000 0200 00 'f 03 f3 ff", "hget k f", "$1 2"),
    QUICKLIST_OF_ZIPLISTS(
            "0e",
            "02 0e 0e000000 0a000000 0100 00 'a ff 0e 0e000000 0a000000 0100 00 'b ff",
            "lrange k 0 -1",
            "*2 $1 a $1 b"),
    HASH_LISTPACK("10", "11 11000000 0400 816602 0201 0501 dfff02 ff", "hmget k f 5", "*2 $1 2 $2 -1"),
    HASH_LISTPACK_WITH_A_WIDE_INTEGER("10", "0e 0e000000 0200 f1050003 817602 ff", "hget k 5", "$1 v"),
    HASH_LISTPACK_WITH_AN_INTEGER_AS_TEXT("10", "0d 0d000000 0200 813502 817602 ff", "hget k 5", "$1 v"),
    SORTED_SET_LISTPACK("11", "0f 0f000000 0200 816102 83312e3504 ff", "zscore k a", "$3 1.5"),
    QUICKLIST_WITH_A_PLAIN_NODE(
            "12",
            "03 02 0a 0a000000 0100 816102 ff 01 'plain 02 09 09000000 ffff 0701 ff",
            "lrange k 0 -1",
            "*3 $1 a $5 plain $1 7"),
    QUICKLIST_WITH_A_WIDE_INTEGER("12", "01 02 0b 0b000000 0100 f1050003 ff", "lpos k 5", ":0"),
    SET_LISTPACK("14", "0c 0c000000 0200 816102 0701 ff", "smismember k a 7", "*2 :1 :1"),
    SET_LISTPACK_WITH_A_WIDE_INTEGER("14", "0e 0e000000 0200 816102 f1050003 ff", "smismember k a 5", "*2 :1 :1"),
    STREAM("0f", Parts.BLOCKS + "02 07 00 01 'g 05 00" + Parts.PENDING + Parts.OWNED, Parts.READ_STREAM, Parts.STREAM),
    STREAM_WITH_COUNTS(
            "13", Parts.BLOCKS + Parts.COUNTS + Parts.PENDING + Parts.OWNED, Parts.READ_STREAM, Parts.STREAM),
    STREAM_WITH_ACTIVE_TIMES(
            "15",
            Parts.BLOCKS + Parts.COUNTS + Parts.PENDING + Parts.TIME + Parts.OWNED,
            Parts.READ_STREAM,
            Parts.STREAM),
    EXPIRING_HASH_DRAFT("16", "02 81000001d1a94a2000 'f 'v 00 'g 'w", Parts.READ_HASH, Parts.HASH),
    EXPIRING_HASH_LISTPACK_DRAFT("17", Parts.TRIPLES, Parts.READ_HASH, Parts.HASH),
    EXPIRING_HASH("18", Parts.TIME + "02 01 'f 'v 00 'g 'w", Parts.READ_HASH, Parts.HASH),
    EXPIRING_HASH_LISTPACK("19", Parts.TIME + Parts.TRIPLES, Parts.READ_HASH, Parts.HASH);

    /** What the forms of a stream, and those of a hash with deadlines, have in common. */
    static final class Parts {
        static final String TIME = " 00204aa9d1010000 ";
        static final String ID = " 0000000000000005 0000000000000000 ";

        /** The entries 5-0, 6-0, which is deleted, and 7-0, which has a field of its own. */
        static final String BLOCKS = "01 10" + ID + "38 38000000 1600 0201 0101 0101 816602 0001 "
                + "0201 0001 0001 816102 0401 0301 0101 0001 816202 0401 0001 0201 0001 0101 816702 816302 0601 ff ";

        static final String COUNTS = "02 07 00 05 00 06 00 03 01 'g 05 00 01";
        static final String PENDING = " 01" + ID + TIME + "03 01 'c" + TIME;
        static final String OWNED = "01" + ID;
        static final String READ_STREAM = "xrange k - +\r\nxpending k g";
        static final String STREAM =
                "*2 *2 $3 5-0 *2 $1 f $1 a *2 $3 7-0 *2 $1 g $1 c *4 :1 $3 5-0 $3 5-0 *1 *2 $1 c $1 1";
        static final String TRIPLES = "1f 1f000000 0600 816602 817602 f4" + TIME + "09 816702 817702 0001 ff";
        static final String READ_HASH = "hmget k f g\r\nhpexpiretime k fields 2 f g";
        static final String HASH = "*2 $1 v $1 w *2 :2000000000000 :-1";

        private Parts() {}
    }

    final String type;
    final String value;
    final String command;
    final String reply;

    Sample(String type, String value, String command, String reply) {
        this.type = type;
        this.value = value;
        this.command = command;
        this.reply = reply;
    }

    String record(String key) {
        return type + " '" + key + " " + value + " ";
    }

    byte[] typeAndValue() {
        return Handmade.bytes(type + " " + value);
    }
}
