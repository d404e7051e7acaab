package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.snapshot.Draft;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamPart;
import java.util.List;

/**
 * Writes one stream, after the number of its blocks, in the form of Redis 7.0. That has no place for when a consumer was
 * last active, so those times follow the value as a header field, which Redis passes over.
 */
final class StreamEncoder {
    static final String ACTIVITY_FIELD = "russet-active-times";

    private static final int LISTPACK_INTEGER_32 = 0xf3;
    private static final int COUNT_BYTES = 1 + Integer.BYTES + 1;

    private final Draft draft;
    private final ValueEncoder encoder;
    private final Draft activity = new Draft();
    private boolean needsActivity;

    StreamEncoder(Draft draft, ValueEncoder encoder) {
        this.draft = draft;
        this.encoder = encoder;
    }

    void write(StreamPart part) {
        if (part instanceof StreamPart.Block block) {
            block(block);
        } else if (part instanceof StreamPart.Totals totals) {
            number(totals.length());
            List.of(totals.last(), totals.first(), totals.maxDeleted()).forEach(this::id);
            number(totals.added());
            number(totals.groups());
        } else if (part instanceof StreamPart.Group group) {
            encoder.string(group.name());
            id(group.lastDelivered());
            number(group.entriesRead());
            number(group.pending());
        } else if (part instanceof StreamPart.Pending pending) {
            rawId(pending.id());
            draft.putLittleEndian(pending.deliveredMs(), Long.BYTES);
            number(pending.deliveries());
        } else if (part instanceof StreamPart.Members members) {
            number(members.consumers());
        } else if (part instanceof StreamPart.Member member) {
            encoder.string(member.name());
            draft.putLittleEndian(member.seenMs(), Long.BYTES);
            number(member.pending());
            activity.putLittleEndian(member.activeMs(), Long.BYTES);
            needsActivity |= member.activeMs() != member.seenMs();
        } else if (part instanceof StreamPart.Owned owned) {
            rawId(owned.entry().id());
        }
    }

    void end() {
        if (needsActivity) {
            draft.put(Codes.FIELD);
            encoder.string(Bytes.latin1(ACTIVITY_FIELD));
            encoder.string(new Bytes().point(activity.array(), 0, activity.size()));
        }
    }

    private void block(StreamPart.Block block) {
        number(2L * Long.BYTES);
        rawId(block.base());
        encoder.openListpack(2 * COUNT_BYTES + block.content().length(), block.elements() + 2L);
        for (int count : new int[] {block.live(), block.deleted()}) {
            draft.put(LISTPACK_INTEGER_32);
            draft.putLittleEndian(count, Integer.BYTES);
            draft.put(COUNT_BYTES - 1);
        }
        draft.stream(block.content());
        draft.put(Codes.END);
    }

    private void id(StreamId id) {
        number(id.ms());
        number(id.sequence());
    }

    private void rawId(StreamId id) {
        draft.putLittleEndian(Long.reverseBytes(id.ms()), Long.BYTES);
        draft.putLittleEndian(Long.reverseBytes(id.sequence()), Long.BYTES);
    }

    private void number(long value) {
        ValueEncoder.length(draft, value);
    }
}
