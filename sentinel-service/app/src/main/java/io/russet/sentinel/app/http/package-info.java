/** A Sentinel's HTTP port: its Spring beans and health probes. */
@NullMarked
package io.russet.sentinel.app.http;

import org.jspecify.annotations.NullMarked;
