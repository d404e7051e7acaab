package io.russet.storage.upkeep;

/** A share of the command thread's time. Work asks between its steps. */
@FunctionalInterface
public interface Slice {
    boolean hasTime();
}
