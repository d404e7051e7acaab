/** Tells Kubernetes which pod is a group's primary. */
@NullMarked
package io.russet.sentinel.app.kubernetes;

import org.jspecify.annotations.NullMarked;
