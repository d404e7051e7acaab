package io.russet.nodeapi.work;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Target;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.Resp;
import io.russet.server.disk.Reasons;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import reactor.core.publisher.Flux;
import reactor.core.publisher.SynchronousSink;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** A fresh RDB file, taken as a replica takes it, and passed on as it comes. If it breaks off, so does the HTTP reply. */
public final class Backup implements AutoCloseable {
    private static final int PIECE_BYTES = 64 * 1024;
    private static final int MARK_BYTES = 40;
    private static final int MAX_HEADER_BYTES = 512;
    private static final int MAX_WAITING_TASKS = 1024;

    private final Session session;
    private final Scheduler thread = Schedulers.newBoundedElastic(1, MAX_WAITING_TASKS, "russet-backup", 60, true);
    private InputStream in = InputStream.nullInputStream();

    /** What ends a file whose length is not stated, or empty. */
    private byte[] mark = new byte[0];

    /** Read, but perhaps the mark. */
    private byte[] held = new byte[0];

    private long leftBytes;
    private boolean begun;
    private volatile boolean abandoned;

    private Backup(Session session) {
        this.session = session;
    }

    public static Flux<byte[]> of(Target node) {
        return Flux.using(
                () -> new Backup(node.session()),
                backup -> Flux.<byte[]>generate(backup::emit)
                        .subscribeOn(backup.thread)
                        .filter(piece -> piece.length > 0));
    }

    private void emit(SynchronousSink<byte[]> sink) {
        try {
            if (!begun) {
                begun = true;
                begin();
            }
            if (leftBytes == 0) {
                sink.complete();
            } else {
                sink.next(next());
            }
        } catch (NodeFailure e) {
            // Once the caller has hung up, nobody is left to tell.
            if (abandoned) {
                sink.complete();
            } else {
                sink.error(e);
            }
        }
    }

    private void begin() {
        Info stats = session.info("stats");
        if (stats.isMigrating() || stats.number("cluster_slots_sweeping") > 0) {
            throw NodeFailure.because(
                    "it is moving slots, and its file would hold only part of them; try again when it has finished");
        }
        session.call("REPLCONF", "capa", "eof", "rdb-only", "1");
        in = session.stream("SYNC");
        String header = header();
        if (header.startsWith("$EOF:")) {
            mark = header.substring("$EOF:".length()).getBytes(ISO_8859_1);
            leftBytes = Long.MAX_VALUE;
        } else if (header.matches("\\$\\d{1,18}")) {
            leftBytes = Long.parseLong(header.substring(1));
        }
        if (leftBytes == 0 || (mark.length > 0 && mark.length != MARK_BYTES)) {
            Session.checked("SYNC", new Resp.SimpleError(header.replaceFirst("^-", "")));
        }
    }

    /** Empty lines come before it, for as long as the node prepares. */
    private String header() {
        StringBuilder line = new StringBuilder();
        byte[] one = new byte[1];
        while (line.length() < MAX_HEADER_BYTES) {
            read(one, 0, 1);
            if (one[0] == '\n' && !line.isEmpty()) {
                break;
            } else if (one[0] != '\n' && one[0] != '\r') {
                line.append((char) (one[0] & 0xff));
            }
        }
        return line.toString();
    }

    private byte[] next() {

        byte[] piece = Arrays.copyOf(held, held.length + PIECE_BYTES);
        int count = read(piece, held.length, (int) Math.min(PIECE_BYTES, leftBytes));
        int end = held.length + count;
        int passed = Math.max(0, end - mark.length);
        held = Arrays.copyOfRange(piece, passed, end);
        leftBytes = mark.length > 0 && Arrays.equals(held, mark) ? 0 : leftBytes - count;
        return Arrays.copyOf(piece, passed);
    }

    private int read(byte[] target, int offset, int length) {
        try {
            int count = in.read(target, offset, length);
            if (count < 0) {
                throw NodeFailure.silence("it has closed the connection");
            }
            return count;
        } catch (IOException e) {
            throw NodeFailure.silence(Reasons.of(e));
        }
    }

    @Override
    public void close() {
        abandoned = true;
        session.close();
        thread.dispose();
    }
}
