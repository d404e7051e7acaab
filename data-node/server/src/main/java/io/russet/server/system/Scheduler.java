package io.russet.server.system;

/** Runs tasks on the command thread. Any thread may call it. */
public interface Scheduler {
    /** Runs the task once the input that is ready now has been handled. */
    void soon(Runnable task);

    /** Like {@link #soon}, but a chain of such tasks lets the sockets have a turn between any two. */
    void nextTurn(Runnable task);

    void after(long delayNanos, Runnable task);
}
