/** The node's HTTP port: Spring Boot, with health probes and the metrics endpoint. */
@NullMarked
package io.russet.app.http;

import org.jspecify.annotations.NullMarked;
