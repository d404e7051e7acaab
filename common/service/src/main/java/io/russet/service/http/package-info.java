/** A service's HTTP port: Spring Boot on sockets that are already bound, with health probes and the metrics endpoint. */
@NullMarked
package io.russet.service.http;

import org.jspecify.annotations.NullMarked;
