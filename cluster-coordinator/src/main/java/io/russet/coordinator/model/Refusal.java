package io.russet.coordinator.model;

/** Why something cannot be done, at least for now. The message is a clause for an operator. */
public final class Refusal extends RuntimeException {
    private final Code code;

    /** For programs. */
    public enum Code {
        TOO_FEW_NODES,
        TOO_LITTLE_MEMORY,
        UNKNOWN_NODE,
        /** A node holds data that the coordinator cannot account for. */
        UNKNOWN_DATA,
        /** The figures that the shape is to be balanced by are not kept. */
        NO_FIGURES,
        /** A node is down, or the nodes disagree or are busy. */
        UNSETTLED,
        /** A node has not answered, or has refused a command. */
        NODE_FAILED,
        /** The numbers of shards and replicas are those that it was installed with. */
        DECLARED,
        /** Another operation is running. */
        BUSY,
        /** The operation has ended already. */
        ENDED,
        /** The coordinator's members have no majority. */
        NO_LEADER
    }

    public Refusal(Code code, String message) {
        super(message, null, false, false);
        this.code = code;
    }

    public Code code() {
        return code;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
