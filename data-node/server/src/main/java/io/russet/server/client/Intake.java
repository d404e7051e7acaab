package io.russet.server.client;

/** Takes in the slots that a client is copying to this node. */
public interface Intake {
    /** Throws unless the client may change keys of that slot now. */
    void admit(int slot);

    /** One of its commands has failed. */
    void fail(String error);
}
