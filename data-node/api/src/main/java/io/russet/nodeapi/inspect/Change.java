package io.russet.nodeapi.inspect;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;

/** An order to a node that takes effect at once, and that its files can be made to hold. */
public interface Change {
    /** Throws a {@link Problem} if the node finds the input wrong. */
    void apply(Session session);

    /** Has the node write it to its file. */
    void persist(Session session);

    /** With no secret in it. */
    String summary();

    /** Returns true. */
    default boolean perform(Session session, boolean persist) {
        apply(session);
        try {
            if (persist) {
                persist(session);
            }
            return true;
        } catch (NodeFailure e) {
            throw NodeFailure.because("it has made the change, but not saved it: " + e.reason());
        }
    }
}
