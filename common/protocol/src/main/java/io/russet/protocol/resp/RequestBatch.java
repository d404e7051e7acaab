package io.russet.protocol.resp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Complete requests, as places in the buffer that they arrived in. Arguments are numbered through the whole batch.
 * Between {@link RequestReader#parse} and {@link RequestReader#recycle} another thread may read it.
 */
public final class RequestBatch {
    private static final int INITIAL_ARGUMENTS = 8;
    private static final int MAX_KEPT_ARGUMENTS = 8192;

    byte[] data = {};

    @Nullable
    String error;

    /** Offset and length in turn. The arguments of an incomplete request follow those of the complete ones. */
    private int[] places = new int[2 * INITIAL_ARGUMENTS];

    private int[] ends = new int[INITIAL_ARGUMENTS];
    private int arguments;
    private int requests;

    RequestBatch() {}

    public byte[] data() {
        return data;
    }

    public int requests() {
        return requests;
    }

    public int firstArgument(int request) {
        return request == 0 ? 0 : ends[request - 1];
    }

    public int argumentCount(int request) {
        return ends[request] - firstArgument(request);
    }

    public int offset(int argument) {
        return places[2 * argument];
    }

    public int length(int argument) {
        return places[2 * argument + 1];
    }

    /** What was wrong with the bytes after the last request. Nothing more can be read from the connection. */
    public @Nullable String error() {
        return error;
    }

    void addArgument(int offset, int length) {
        if (2 * arguments == places.length) {
            places = Arrays.copyOf(places, 2 * places.length);
        }
        places[2 * arguments] = offset;
        places[2 * arguments + 1] = length;
        arguments++;
    }

    void endRequest() {
        if (requests == ends.length) {
            ends = Arrays.copyOf(ends, 2 * requests);
        }
        ends[requests++] = arguments;
    }

    /** The incomplete request has moved this far towards the start of the buffer. */
    void shiftIncomplete(int distance) {
        for (int i = firstArgument(requests); i < arguments && distance > 0; i++) {
            places[2 * i] -= distance;
        }
    }

    void dropComplete() {
        int complete = firstArgument(requests);
        arguments -= complete;
        requests = 0;
        if (arguments > 0) {
            System.arraycopy(places, 2 * complete, places, 0, 2 * arguments);
        } else if (places.length > 2 * MAX_KEPT_ARGUMENTS) {
            places = new int[2 * INITIAL_ARGUMENTS];
        }
    }
}
