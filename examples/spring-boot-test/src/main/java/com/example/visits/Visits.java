package com.example.visits;

import java.time.Duration;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Service;

/** Counts the visits to each page, and forgets a page after a day without one. */
@Service
public class Visits {
    private final StringRedisTemplate redis;

    public Visits(StringRedisTemplate redis) {
        this.redis = redis;
    }

    public void record(String page) {
        redis.opsForValue().increment(key(page));
        redis.expire(key(page), Duration.ofDays(1));
    }

    public long count(String page) {
        String count = redis.opsForValue().get(key(page));
        return count == null ? 0 : Long.parseLong(count);
    }

    private static String key(String page) {
        return "visits:" + page;
    }
}
