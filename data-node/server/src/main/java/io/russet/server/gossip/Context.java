package io.russet.server.gossip;

import io.russet.server.changes.History;
import io.russet.server.config.LogLevel;
import java.util.ArrayDeque;
import java.util.random.RandomGenerator;

/** What all parts of the state machine share, and the parts themselves. */
final class Context {
    final Surroundings surroundings;
    final ArrayDeque<Effect> effects = new ArrayDeque<>();
    final Members members = new Members(this);
    final Slots slots = new Slots(this);
    final Claims claims = new Claims(this);
    final Links links = new Links(this);
    final Messenger messenger = new Messenger(this);
    final Rumours rumours = new Rumours(this);
    final Failures failures = new Failures(this);
    final Standing standing = new Standing(this);
    final Comeback comeback = new Comeback(this);
    final Candidacy candidacy = new Candidacy(this);
    final Handover handover = new Handover(this);
    final Switches switches = new Switches(this);
    final Migration migration = new Migration(this);
    final OwnData data = new OwnData(this);
    final Store store = new Store(this);
    final Ballot ballot;

    Settings settings;
    long currentEpoch;

    /** The moment of the event that is being handled. */
    long nowMs;

    /** Rises whenever the {@link Topology} may have changed. */
    long version;

    Context(Settings settings, Surroundings surroundings, VoteRule voteRule) {
        this.settings = settings;
        this.surroundings = surroundings;
        ballot = new Ballot(this, voteRule);
        nowMs = surroundings.nowMs();
    }

    Member me() {
        return members.me();
    }

    long timeoutMs() {
        return settings.timeoutMs();
    }

    long since(long momentMs) {
        return nowMs - momentMs;
    }

    /** Or 0 for never. */
    long unixMs(long momentMs) {
        return Math.max(0, surroundings.unixMs() - since(momentMs));
    }

    RandomGenerator random() {
        return surroundings.random();
    }

    String newId() {
        return History.newId(random());
    }

    /** Due after a change to anything that {@code nodes.conf} holds. */
    void changed() {
        version++;
        store.changed();
    }

    void noteEpoch(long epoch) {
        if (epoch > currentEpoch) {
            currentEpoch = epoch;
            store.changed();
        }
    }

    /** An epoch later than any that this node knows of. */
    long nextEpoch() {
        noteEpoch(currentEpoch + 1);
        return currentEpoch;
    }

    void say(LogLevel level, String text) {
        effects.add(new Effect.Say(level, text));
    }

    void notice(String text) {
        say(LogLevel.NOTICE, text);
    }
}
