/** What a node needs of its surroundings: the time, a thread to run on, and figures about its process. */
@NullMarked
package io.russet.server.system;

import org.jspecify.annotations.NullMarked;
