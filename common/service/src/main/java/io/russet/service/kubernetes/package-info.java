/** The few calls that the services make to Kubernetes. */
@NullMarked
package io.russet.service.kubernetes;

import org.jspecify.annotations.NullMarked;
