package io.russet.server.system;

/** Runs tasks on the command thread. */
public interface Scheduler {
    /** Runs the task once the input that is ready now has been handled. */
    void soon(Runnable task);

    void after(long delayNanos, Runnable task);
}
