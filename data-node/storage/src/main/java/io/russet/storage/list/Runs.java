package io.russet.storage.list;

import io.russet.protocol.bytes.Bytes;

/** A list as a sequence of runs of packed elements. No run is empty, and any change may move them. */
interface Runs {
    long size();

    int runs();

    int count(int run);

    long start(int run);

    long end(int run);

    /** Inserts before the element at the address, which is element number {@code position} of the run, or its end. */
    void insert(int run, int position, long at, Bytes value);

    /** Cuts so many elements out of a run. The run goes with its last element, and the key with the last run. */
    void cut(int run, long from, long to, int elements);
}
