/** CLUSTER, and the commands by which a client steers its routing. */
@NullMarked
package io.russet.server.commands.cluster;

import org.jspecify.annotations.NullMarked;
