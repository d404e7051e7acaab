/** What operators can see of the commands that run: monitors, slow commands, latency and hot keys. */
@NullMarked
package io.russet.server.observe;

import org.jspecify.annotations.NullMarked;
