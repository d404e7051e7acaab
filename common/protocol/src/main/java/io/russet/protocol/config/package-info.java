/** The syntax of redis.conf and of redis-server's command line. What the directives mean is up to each service. */
@NullMarked
package io.russet.protocol.config;

import org.jspecify.annotations.NullMarked;
