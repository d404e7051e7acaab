/** Redis's RDB format, for files, full syncs and the payloads of DUMP. It reads every version, and writes version 10. */
@NullMarked
package io.russet.server.rdb;

import org.jspecify.annotations.NullMarked;
