package io.russet.server.client;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Keeps replies back until the changes before them are safe in the append-only file. A client that is held starts no
 * further batch, so what is held for it is the replies to one. Many clients share each write or sync.
 */
public final class ReplyHold {
    private final LongSupplier streamOffset;
    private final Consumer<Client> send;
    private List<Client> waiting = new ArrayList<>();
    private List<Client> spare = new ArrayList<>();
    private Scope scope = Scope.NOBODY;
    private long safeOffset;
    private long period = 1;
    private int heldInPeriod;

    /** Whose replies wait. */
    public enum Scope {
        NOBODY,
        /** A client waits for its own changes. */
        WRITERS,
        /** A client waits for all changes so far, as its replies may show them. */
        EVERYONE
    }

    ReplyHold(LongSupplier streamOffset, Consumer<Client> send) {
        this.streamOffset = streamOffset;
        this.send = send;
    }

    /** Those who are held already stay so. */
    public void setScope(Scope scope) {
        this.scope = scope;
    }

    /** Lets the replies go that waited for no more than this. Never due inside a command. */
    public void advance(long offset) {
        safeOffset = Math.max(safeOffset, offset);
        List<Client> candidates = waiting;
        waiting = spare;
        int released = 0;
        for (int i = 0; i < candidates.size(); i++) {
            Client client = candidates.get(i);
            if (client.heldOffset > safeOffset) {
                waiting.add(client);
            } else {
                client.held = false;
                send.accept(client);
                candidates.set(released++, client);
            }
        }
        for (int i = 0; i < released; i++) {
            Client client = candidates.get(i);
            if (client.batchEndOwed) {
                client.batchEndOwed = false;
                client.link.batchDone();
            }
        }
        candidates.clear();
        spare = candidates;
    }

    public boolean isHolding() {
        return !waiting.isEmpty();
    }

    /** How many different clients it has held since this was last asked. */
    public int takeClientCount() {
        int count = heldInPeriod;
        heldInPeriod = 0;
        period++;
        return count;
    }

    /** Closes those whose replies wait, so that no change is reported as safe that may not be. */
    public void closeWaiting() {
        waiting.forEach(Client::close);
    }

    /** The client has run commands. Returns whether the hold takes over telling its link that the batch is done. */
    public boolean ran(Client client, boolean batchDone) {
        if (scope == Scope.NOBODY && !client.held) {
            return false;
        }
        boolean held = hold(client);
        client.batchEndOwed = held && batchDone;
        return held;
    }

    /** Whether the client's replies must stay where they are. Pushes alone never put a release off. */
    boolean keeps(Client client) {
        return client.held || (scope != Scope.NOBODY && hold(client));
    }

    private boolean hold(Client client) {
        boolean sees = scope == Scope.EVERYONE && client.origin == Client.Origin.USER;
        client.heldOffset = Math.max(client.heldOffset, sees ? streamOffset.getAsLong() : client.fileOffset);
        if (client.heldOffset > safeOffset && !client.held && client.origin == Client.Origin.USER) {
            client.held = true;
            waiting.add(client);
            heldInPeriod += client.heldInPeriod == period ? 0 : 1;
            client.heldInPeriod = period;
        }
        return client.held;
    }
}
