/** The commands of replication: those that replicas send, and those that operators and clients do. */
@NullMarked
package io.russet.server.commands.replication;

import org.jspecify.annotations.NullMarked;
