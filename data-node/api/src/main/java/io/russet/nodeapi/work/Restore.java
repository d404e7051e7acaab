package io.russet.nodeapi.work;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Target;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.server.changes.Effect;
import io.russet.server.disk.Reasons;
import io.russet.server.rdb.KeyHeader;
import io.russet.server.rdb.RdbInput;
import io.russet.server.rdb.RdbReader;
import io.russet.service.api.Problem;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.http.HttpStatus;

/**
 * Writes an RDB file's keys to the primaries that own their slots, as ordinary commands. So replicas and append-only files get them too, and the
 * deployment need not have the shape that the file came from. The whole file is checked before anything changes, but the change is not atomic.
 */
public final class Restore {
    static final String KIND = "RESTORE";

    private static final int KEYS_PER_REPORT = 1024;

    private final FileChannel file;
    private final List<Target> primaries;
    private final Terms terms;
    private final Inventory inventory = new Inventory();

    /** What happens to the keys that are there. */
    public enum Mode {
        /** There must be none. */
        EMPTY,
        /** They stay, unless the file has one of the same name. */
        MERGE,
        /** They are deleted first, and so are the function libraries. */
        REPLACE
    }

    /** {@code skipMoving} accepts a file that was saved during a migration, without those slots. */
    public record Terms(Mode mode, boolean skipMoving, boolean dryRun) {}

    /** What a restore would do. Keys that have expired are not counted. */
    @Schema(name = "RestorePlan")
    public record Plan(Mode mode, long keys, long libraries, String skippedSlots, List<Share> nodes) {}

    /** One primary's part of it. */
    public record Share(String node, long newKeys, long existingKeys) {}

    Restore(FileChannel file, List<Target> primaries, Terms terms) {
        this.file = file;
        this.primaries = primaries;
        this.terms = terms;
    }

    /** Due once, first. Throws a {@link Problem} if the file is damaged or cannot go there. */
    Plan check() {
        try {
            read(inventory);
        } catch (IOException e) {
            throw Problem.inField("body", "expected a whole RDB file: " + Reasons.of(e));
        } catch (OutOfMemoryError e) {
            throw Inventory.tooLarge();
        }
        SlotSet moving = SlotSet.of(inventory.moving);
        if (!moving.isEmpty() && !terms.skipMoving) {
            throw conflict(
                    "SLOTS_MOVING",
                    "The file was saved while the slots " + moving.text()
                            + " were being migrated, so it may hold only part of their"
                            + " keys. Give skipMoving=true to leave them out, and take them from the other shard's file");
        }
        try (Writer writer = new Writer((done, step) -> {})) {
            writer.connect();
            if (inventory.keysIn(writer.nodes.stream().map(node -> node.slots).reduce(SlotSet.ALL, SlotSet::minus))
                    > 0) {
                throw conflict(
                        "NO_OWNER",
                        "The file has keys of slots that "
                                + (primaries.size() == 1 ? "this node does not own" : "have no owner"));
            }
            return new Plan(
                    terms.mode,
                    inventory.keysIn(SlotSet.ALL),
                    inventory.libraries,
                    moving.text(),
                    writer.nodes.stream().map(this::shareOf).toList());
        }
    }

    String perform(Progress progress) throws IOException {
        try (Writer writer = new Writer(progress)) {
            writer.connect();
            for (Destination node : terms.mode == Mode.REPLACE ? writer.nodes : List.<Destination>of()) {
                node.send(Effect.of("FLUSHALL", "ASYNC"));
                node.send(Effect.of("FUNCTION", "FLUSH"));
                node.flush();
            }
            read(writer);
            writer.nodes.forEach(Destination::finish);
            return "restored " + writer.keys + " keys";
        }
    }

    private Share shareOf(Destination node) {
        long keys = inventory.keysIn(node.slots);
        if (inventory.lastDatabase >= node.databases) {
            throw conflict(
                    "NO_DATABASE",
                    "The file has keys in database " + inventory.lastDatabase + ", which " + node.name + " lacks");
        } else if (inventory.hasFieldDeadlines && !node.hasFieldDeadlines) {
            throw conflict(
                    "NO_FIELD_EXPIRY", "The file has hash fields that expire, which " + node.name + " cannot hold");
        } else if (node.limitBytes > 0 && inventory.bytesIn(node.slots) > node.limitBytes) {
            throw conflict(
                    "TOO_LITTLE_MEMORY",
                    node.name + " would get " + inventory.bytesIn(node.slots) + " bytes, and may use "
                            + node.limitBytes);
        } else if (terms.mode == Mode.EMPTY && node.keys > 0 && keys > 0) {
            throw conflict(
                    "NOT_EMPTY",
                    node.name + " has " + node.keys
                            + " keys already; give mode=merge to keep them, or mode=replace to delete them");
        } else if (terms.mode == Mode.REPLACE && node.keys > 0 && keys == 0 && primaries.size() > 1) {
            throw conflict(
                    "PART_OF_CLUSTER",
                    "The file has no key for " + node.name
                            + ", which would lose all its own. Restore one shard's file to that shard's primary, or with mode=merge");
        }
        return new Share(node.name, keys, node.keys);
    }

    private void read(RdbCommands.Outlet outlet) throws IOException {
        RdbReader.read(
                new RdbInput(Channels.newInputStream(file.position(0)), file.size()), new RdbCommands(outlet), true);
    }

    private static Problem conflict(String code, String detail) {
        return new Problem(HttpStatus.CONFLICT, detail).with("code", code);
    }

    private final class Writer implements RdbCommands.Outlet, AutoCloseable {
        final List<Destination> nodes = new ArrayList<>();
        long keys;

        private final Progress progress;

        Writer(Progress progress) {
            this.progress = progress;
        }

        void connect() {
            primaries.forEach(primary -> nodes.add(new Destination(primary)));
        }

        @Override
        public Consumer<List<Bytes>> forKey(KeyHeader key) throws IOException {
            int slot = HashSlot.of(key.key);
            if (inventory.moving.get(slot)) {
                return command -> {};
            }
            Destination owner = nodes.stream()
                    .filter(node -> node.slots.has(slot))
                    .findFirst()
                    .orElseThrow(() -> NodeFailure.because(
                            "only part of the file is restored, as slot " + slot + " has changed its owner"));
            if (keys++ % KEYS_PER_REPORT == 0) {
                progress.report((double) key.offset / file.size(), "restoring key " + keys);
            }
            owner.select(key.database);
            return owner::send;
        }

        @Override
        public void library(Bytes source) {
            nodes.forEach(node -> node.send(Effect.of("FUNCTION", "LOAD", "REPLACE", source)));
        }

        @Override
        public void close() {
            nodes.forEach(Destination::close);
        }
    }
}
