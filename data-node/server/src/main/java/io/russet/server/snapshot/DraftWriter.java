package io.russet.server.snapshot;

import java.io.IOException;

/** Finishes a snapshot's drafts and writes them to its target. It belongs to the snapshot's worker. */
final class DraftWriter implements Draft.Reader {
    private static final int WRITE_BYTES = 256 * 1024;

    private final SnapshotFormat.Finisher finisher;
    private final SnapshotTarget target;
    private final AsideStore aside;
    private final Draft finished = new Draft();
    private Draft current = finished;

    DraftWriter(SnapshotFormat.Finisher finisher, SnapshotTarget target, AsideStore aside) {
        this.finisher = finisher;
        this.target = target;
        this.aside = aside;
    }

    void write(Draft draft) throws IOException {
        draft.read(this);
        aside.settle();
        settle();
    }

    void end() throws IOException {
        flush();
        finisher.end(finished);
        target.write(finished.array(), finished.size());
    }

    @Override
    public void plain(byte[] bytes, int offset, int length) {
        current.put(bytes, offset, length);
    }

    @Override
    public void text(byte[] bytes, int offset, int length) {
        finisher.text(bytes, offset, length, current);
    }

    @Override
    public void move(Draft.Mark mark, int value) throws IOException {
        if (mark == Draft.Mark.ASIDE) {
            current = aside.beginPart(value);
        } else if (mark == Draft.Mark.BACK) {
            aside.endPart();
            current = finished;
        } else {
            aside.recall(value, finished, this::settle);
        }
    }

    private void settle() throws IOException {
        if (finished.size() >= WRITE_BYTES) {
            flush();
        }
    }

    private void flush() throws IOException {
        finisher.passing(finished.array(), finished.size());
        target.write(finished.array(), finished.size());
        finished.clear();
    }
}
