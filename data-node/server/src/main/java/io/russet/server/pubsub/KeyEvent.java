package io.russet.server.pubsub;

import io.russet.server.config.KeyspaceEvents;
import java.util.Locale;

/** What a keyspace notification can say. In lower case, each is the word that subscribers get. */
public enum KeyEvent {
    DEL(KeyspaceEvents.GENERIC),
    EXPIRE(KeyspaceEvents.GENERIC),
    PERSIST(KeyspaceEvents.GENERIC),
    RENAME_FROM(KeyspaceEvents.GENERIC),
    RENAME_TO(KeyspaceEvents.GENERIC),
    MOVE_FROM(KeyspaceEvents.GENERIC),
    MOVE_TO(KeyspaceEvents.GENERIC),
    COPY_TO(KeyspaceEvents.GENERIC),
    RESTORE(KeyspaceEvents.GENERIC),
    SET(KeyspaceEvents.STRING),
    SETRANGE(KeyspaceEvents.STRING),
    APPEND(KeyspaceEvents.STRING),
    SETBIT(KeyspaceEvents.STRING),
    PFADD(KeyspaceEvents.STRING),
    INCRBY(KeyspaceEvents.STRING),
    INCRBYFLOAT(KeyspaceEvents.STRING),
    LPUSH(KeyspaceEvents.LIST),
    RPUSH(KeyspaceEvents.LIST),
    LPOP(KeyspaceEvents.LIST),
    RPOP(KeyspaceEvents.LIST),
    LINSERT(KeyspaceEvents.LIST),
    LSET(KeyspaceEvents.LIST),
    LREM(KeyspaceEvents.LIST),
    LTRIM(KeyspaceEvents.LIST),
    SORTSTORE(KeyspaceEvents.LIST),
    SADD(KeyspaceEvents.SET),
    SREM(KeyspaceEvents.SET),
    SPOP(KeyspaceEvents.SET),
    SINTERSTORE(KeyspaceEvents.SET),
    SUNIONSTORE(KeyspaceEvents.SET),
    SDIFFSTORE(KeyspaceEvents.SET),
    HSET(KeyspaceEvents.HASH),
    HDEL(KeyspaceEvents.HASH),
    HINCRBY(KeyspaceEvents.HASH),
    HINCRBYFLOAT(KeyspaceEvents.HASH),
    HEXPIRE(KeyspaceEvents.HASH),
    HPERSIST(KeyspaceEvents.HASH),
    HEXPIRED(KeyspaceEvents.HASH),
    ZADD(KeyspaceEvents.ZSET),
    ZINCR(KeyspaceEvents.ZSET),
    ZREM(KeyspaceEvents.ZSET),
    ZREMRANGEBYRANK(KeyspaceEvents.ZSET),
    ZREMRANGEBYSCORE(KeyspaceEvents.ZSET),
    ZREMRANGEBYLEX(KeyspaceEvents.ZSET),
    ZPOPMIN(KeyspaceEvents.ZSET),
    ZPOPMAX(KeyspaceEvents.ZSET),
    ZRANGESTORE(KeyspaceEvents.ZSET),
    ZUNIONSTORE(KeyspaceEvents.ZSET),
    ZINTERSTORE(KeyspaceEvents.ZSET),
    ZDIFFSTORE(KeyspaceEvents.ZSET),
    GEOSEARCHSTORE(KeyspaceEvents.ZSET),
    GEORADIUSSTORE(KeyspaceEvents.ZSET),
    XADD(KeyspaceEvents.STREAM),
    XTRIM(KeyspaceEvents.STREAM),
    XDEL(KeyspaceEvents.STREAM),
    XSETID(KeyspaceEvents.STREAM),
    XGROUP_CREATE(KeyspaceEvents.STREAM),
    XGROUP_SETID(KeyspaceEvents.STREAM),
    XGROUP_DESTROY(KeyspaceEvents.STREAM),
    XGROUP_CREATECONSUMER(KeyspaceEvents.STREAM),
    XGROUP_DELCONSUMER(KeyspaceEvents.STREAM),
    EXPIRED(KeyspaceEvents.EXPIRED),
    EVICTED(KeyspaceEvents.EVICTED),
    NEW(KeyspaceEvents.NEW_KEY),
    KEYMISS(KeyspaceEvents.KEY_MISS);

    final int eventClass;
    final String word = name().toLowerCase(Locale.ROOT).replace("xgroup_", "xgroup-");

    KeyEvent(int eventClass) {
        this.eventClass = eventClass;
    }

    /** Whether it is about the elements of a collection, whose key goes with the last of them. */
    public boolean isAboutElements() {
        return (eventClass & (KeyspaceEvents.LIST | KeyspaceEvents.SET | KeyspaceEvents.HASH | KeyspaceEvents.ZSET))
                != 0;
    }
}
