package io.russet.server.bus;

import io.russet.protocol.bytes.HashSlot;

/**
 * Where a packet's fields lie. Numbers are big-endian, and a text ends at a zero byte.
 *
 * <pre>
 *    0 | "RCmb" | length: 4 | version: 2 | port: 2 | type: 2 | rumours: 2 | current epoch: 8 | config epoch: 8 | offset: 8 |
 *   40 | sender: 40 | slots: 2048 | its primary: 40 | ip: 46 | extensions: 2 | reserved: 18 |
 * 2234 | Russet's, among the reserved: 'R' 'u' | marks: 2 | deployment: 8 |
 * 2246 | other port: 2 | bus port: 2 | flags: 2 | cluster down: 1 | Redis's marks: 3 | body
 *
 * rumour     | id: 40 | ping: 4 | pong: 4 | ip: 46 | port: 2 | bus port: 2 | flags: 2 | other port: 2 | unused: 2 |
 * extension  | length, a multiple of 8: 4 | type: 2 | unused: 2 | content |
 * </pre>
 */
final class Layout {
    static final int SIGNATURE = 0x52436d62;
    static final int VERSION = 1;
    static final int RUSSET_SIGNATURE = 0x5275;

    static final int LENGTH_AT = 4;
    static final int TYPE_AT = 12;
    static final int HEADER_BYTES = 2256;
    static final int BITMAP_BYTES = HashSlot.COUNT / Byte.SIZE;
    static final int IP_BYTES = 46;
    static final int RESERVED_BYTES = 18;
    static final int RUMOUR_BYTES = 104;
    static final int UPDATE_BYTES = Long.BYTES + Claim.ID_LENGTH + BITMAP_BYTES;

    static final int REDIS_MARKS = 3;
    static final int RUSSET_MARKS = 0xff00;
    static final int HAS_EXTENSIONS = 4;

    static final int EXTENSION_HEADER_BYTES = 8;
    static final int HOSTNAME = 0;
    static final int NAME = 1;
    static final int FORGOTTEN = 2;
    static final int SHARD_ID = 3;

    private Layout() {}
}
