package io.russet.server.net;

/**
 * Hands a reply straight to the kernel, and so spares it Netty's allocator, pipeline and queue. It belongs to the command
 * thread, and serves that thread's own channels.
 */
interface DirectSender {
    /** Returns how many of the bytes it took. The link's channel must be active, with nothing queued. */
    int send(ChannelLink link, byte[] bytes, int length);
}
