/** What a service needs as a process: signals, a pid file, and one log for its libraries. */
@NullMarked
package io.russet.service.process;

import org.jspecify.annotations.NullMarked;
